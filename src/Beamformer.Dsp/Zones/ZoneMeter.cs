using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// Reads a set of drives over the zones, and compares it with their limits. A sweep estimates every cell and bounds its own error, so only
/// the few samples that it leaves in doubt need summing in full. It keeps its buffers, and one thread may use it at a time.
/// </summary>
/// <remarks>An excess is the amplitude with all that is allowed for, over the limit. Above 1 the limit is broken.</remarks>
internal sealed class ZoneMeter(int elements)
{
    /// <summary>
    /// The calibration's errors may take no more than this share of a relative limit. Beyond it, shaping would spend the beam on a depth
    /// that the real array cannot have. An absolute limit has no such cap, since turning the drive down shrinks the errors too.
    /// </summary>
    public const double LargestErrorShare = 0.5;

    // Where the sketch could be off by more than this share of the limit, the rows themselves are summed.
    private const float LargestDoubt = 0.4f;
    private const int Cell = SampleOrder.Cell;

    private readonly AlignedRows<float> _drives = SplitRow.Rows(1, elements);
    private readonly AlignedRows<float> _powers = new(2, elements);
    private readonly SplitVector _splitDrives = new(elements);
    private readonly SplitVector _patchTerms = new(ZoneField.LongestPatch);
    private readonly SplitVector _patchFields = new(ZoneField.LongestPatch);
    private SplitVector _terms = new(0);
    private Limit[] _limits = [];
    private float _drivePower;

    // By sample: the estimated amplitude with what may lie between it and its neighbours.
    private float[] _highest = [];

    // By cell.
    private float[] _excesses = [];
    private float[] _errorSums = [];
    private float[] _driveSums = [];
    private Estimate[] _estimates = [];

    public ZoneField Field { get; private set; } = null!;

    /// <summary>By cell, its worst sample's excess, as the sweep has estimated it or as it has been settled since.</summary>
    public ReadOnlySpan<float> Excesses => _excesses.AsSpan(0, Field.Cells);

    private Span<float> DrivePowers => _powers[0];

    private Span<float> ErrorPowers => _powers[1];

    /// <summary>Takes the drives that all else is then about.</summary>
    public void Load(ZoneField field, ReadOnlySpan<Complex> drives)
    {
        Field = field;
        var parts = _drives[0];
        SplitRow.Fill(parts, drives);
        var real = parts[..(parts.Length / 2)];
        var imaginary = parts[real.Length..];
        real.CopyTo(_splitDrives.Real);
        imaginary.CopyTo(_splitDrives.Imaginary);
        TensorPrimitives.Multiply<float>(real, real, DrivePowers);
        TensorPrimitives.MultiplyAdd<float>(imaginary, imaginary, DrivePowers, DrivePowers);
        _drivePower = field.Rows.Kernels.Dot(parts, parts);
        if (field.Errors is { } errors)
        {
            errors.FillErrorPowers(DrivePowers, ErrorPowers);
        }
    }

    /// <summary>Sets the limits for the loaded drives.</summary>
    /// <param name="peak">The pattern's peak, or less.</param>
    /// <param name="fullDrive">The drive that stands for 0 dB.</param>
    /// <param name="tightening">Multiplies every limit.</param>
    public void SetLimits(double peak, double fullDrive, double tightening)
    {
        if (_limits.Length < Field.Zones.Length)
        {
            _limits = new Limit[Field.Zones.Length];
        }

        for (var index = 0; index < Field.Zones.Length; index++)
        {
            var zone = Field.Zones[index];
            var relative = double.IsFinite(zone.OfPeak) ? tightening * zone.OfPeak * peak : double.PositiveInfinity;
            _limits[index] = new Limit(Math.Max((float)relative, 1e-30f), (float)(tightening * zone.AtFullDrive * fullDrive));
        }
    }

    /// <summary>In both polarisations together, summed in full like the next two.</summary>
    public float AmplitudeAt(int sample) => MathF.Sqrt(Field.Rows.PowerAt(sample, _drives[0]));

    public float ExcessAt(int sample) =>
        LimitAt(sample).ExcessOf((Field.Rises[sample] * AmplitudeAt(sample)) + CornerAt(sample), AllowanceAt(sample));

    /// <summary>The most that the amplitude may be. It is 0 or less where the errors alone reach the limit.</summary>
    public float BoundAt(int sample) => (LimitAt(sample).Less(AllowanceAt(sample)) - CornerAt(sample)) / Field.Rises[sample];

    /// <summary>Estimates <see cref="Excesses"/>.</summary>
    public void Sweep()
    {
        var sketch = Field.Sketch;
        MakeRoom(sketch?.Terms ?? 0);
        sketch?.FindTerms(_splitDrives, _terms);
        Field.Errors?.FillLargestSums(ErrorPowers, DrivePowers, _errorSums, _driveSums);
        var perError = (float)ZoneSamples.LargestRise * MathF.Sqrt(_drivePower);
        for (var index = 0; index < Field.Patches.Length; index++)
        {
            var patch = Field.Patches[index];
            var powers = _highest.AsSpan(patch.First, patch.Count);
            var doubt = perError * (sketch?.Errors[index] ?? float.PositiveInfinity);
            if (doubt < LargestDoubt * _limits[patch.Zone].Less(0))
            {
                sketch!.FillPowers(index, _terms, _patchTerms, _patchFields, powers);
            }
            else
            {
                doubt = 0;
                for (var sample = 0; sample < powers.Length; sample++)
                {
                    powers[sample] = Field.Rows.PowerAt(patch.First + sample, _drives[0]);
                }
            }

            EstimateCells(patch, doubt);
        }
    }

    /// <summary>After a sweep, the sample of a cell that has its excess.</summary>
    public int WorstOf(int cell) =>
        _estimates[cell].Settled ?? (Cell * cell) + Math.Max(0, _highest.AsSpan(Cell * cell, Cell).IndexOfBits(_estimates[cell].Highest));

    /// <summary>After a sweep, the sample that seems worst.</summary>
    public int Suspect() => WorstOf(TensorPrimitives.IndexOfMax(Excesses));

    /// <summary>After a sweep, sums in full every sample whose excess may be over a floor. Any excess over it is then exact.</summary>
    public void Settle(float floor)
    {
        for (var cell = 0; cell < Field.Cells; cell++)
        {
            ref var estimate = ref _estimates[cell];
            var limit = LimitAt(Cell * cell);
            var cleared = limit.Times(floor, estimate.Allowance) - estimate.Doubt;

            // Written so that a field which is not a number is never cleared.
            if (estimate.Highest <= cleared)
            {
                continue;
            }

            _excesses[cell] = 0;
            for (var sample = Cell * cell; sample < Cell * (cell + 1); sample++)
            {
                if (!(_highest[sample] <= cleared) && ExcessAt(sample) is var excess && !(excess <= _excesses[cell]))
                {
                    _excesses[cell] = float.IsNaN(excess) ? float.PositiveInfinity : excess;
                    estimate.Settled = sample;
                }
            }
        }
    }

    /// <summary>After a sweep, whether every sample is under its limit. This is exact.</summary>
    public bool Passes()
    {
        if (!(ExcessAt(Suspect()) <= 1))
        {
            return false;
        }

        Settle(floor: 1);
        return TensorPrimitives.Max(Excesses) <= 1;
    }

    /// <summary>After a sweep, the sample that really is worst.</summary>
    public int Worst()
    {
        const float JustUnder = 0.999f;
        Settle(JustUnder * ExcessAt(Suspect()));
        return Suspect();
    }

    public SampledZone ZoneOf(int sample) => Field.Zones[Field.ZoneOfCells[sample / Cell]];

    private Limit LimitAt(int sample) => _limits[Field.ZoneOfCells[sample / Cell]];

    private float AllowanceAt(int sample) => Field.Errors?.AllowanceAt(sample, ErrorPowers, DrivePowers, _drivePower) ?? 0;

    private float CornerAt(int sample) => Field.Corners?.At(sample, DrivePowers) ?? 0;

    /// <summary>Takes the powers of a patch's samples to their highest amplitudes, and judges each of its cells by them.</summary>
    private void EstimateCells(ZonePatch patch, float doubt)
    {
        var limit = _limits[patch.Zone];
        var (rises, errors) = (Field.Rises, Field.Errors);
        for (var cell = patch.First / Cell; cell < (patch.First + patch.Count) / Cell; cell++)
        {
            var highest = _highest.AsSpan(Cell * cell, Cell);
            for (var sample = 0; sample < Cell; sample += Vector<float>.Count)
            {
                var amplitudes = Vector.SquareRoot(new Vector<float>(highest[sample..]));
                (amplitudes * new Vector<float>(rises, (Cell * cell) + sample)).CopyTo(highest[sample..]);
            }

            Field.Corners?.Add(Cell * cell, DrivePowers, highest);
            var allowance = errors?.LargestAllowance(cell, _errorSums[cell], _driveSums[cell], _drivePower) ?? 0;
            var largest = LargestOf(highest);
            _estimates[cell] = new Estimate(largest, allowance, doubt);
            _excesses[cell] = limit.ExcessOf(largest, allowance);
        }
    }

    private static float LargestOf(ReadOnlySpan<float> ofCell)
    {
        var largest = Vector128.Create(ofCell);
        for (var sample = Vector128<float>.Count; sample < Cell; sample += Vector128<float>.Count)
        {
            largest = Vector128.Max(largest, Vector128.Create(ofCell[sample..]));
        }

        largest = Vector128.Max(largest, Vector128.Shuffle(largest, Vector128.Create(2, 3, 0, 1)));
        return Math.Max(largest[0], largest[1]);
    }

    private void MakeRoom(int terms)
    {
        if (_terms.Count < terms)
        {
            _terms = new SplitVector(terms);
        }

        if (_excesses.Length < Field.Cells)
        {
            _highest = new float[Cell * Field.Cells];
            _excesses = new float[Field.Cells];
            _errorSums = new float[Field.Cells];
            _driveSums = new float[Field.Cells];
            _estimates = new Estimate[Field.Cells];
        }
    }

    /// <summary>What a sweep knows of a cell.</summary>
    /// <param name="Highest">The largest of its samples' estimates.</param>
    /// <param name="Allowance">No sample's allowance for the calibration is larger.</param>
    /// <param name="Doubt">No sample's estimate is off by more.</param>
    private record struct Estimate(float Highest, float Allowance, float Doubt)
    {
        /// <summary>The worst of the samples that have been summed in full, if any has.</summary>
        public int? Settled { get; set; }
    }

    /// <summary>A zone's two limits on the amplitude. Either may be infinite.</summary>
    private readonly record struct Limit(float Relative, float Absolute)
    {
        public float ExcessOf(float highest, float allowance) =>
            Math.Max((highest + Capped(allowance)) / Relative, (highest + allowance) / Absolute);

        /// <summary>The amplitude whose excess is 1.</summary>
        public float Less(float allowance) => Times(1, allowance);

        /// <summary>The amplitude that has an excess.</summary>
        public float Times(float excess, float allowance) =>
            Math.Min((excess * Relative) - Capped(allowance), (excess * Absolute) - allowance);

        private float Capped(float allowance) => Math.Min(allowance, (float)LargestErrorShare * Relative);
    }
}
