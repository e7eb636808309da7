using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// Makes close to the least change to a set of weights that brings every direction of the zones under its limit. It presses down the worst one,
/// again and again, so a zone takes only the freedom that it needs. The fields towards the beams and in the nulls stay as they are.
/// By phase alone, that is true to the first order and so has to be repeated. It is used again for every step.
/// </summary>
internal sealed class ZoneProjection
{
    // A cut goes under the bound, or the field would turn a little and be over it again.
    private static readonly Pressure Close = new(StartsOver: 1, CutsTo: 0.92f, GoesOnOver: 0.96f);

    // While the whole change is this small, depth costs the beam next to nothing, and saves both cuts and repairs.
    private const double CheapChange = 0.8;
    private static readonly Pressure Deep = new(StartsOver: 0.95f, CutsTo: 0.8f, GoesOnOver: 0.92f);

    // So few deep cuts seldom raise another lobe, and the gate will find it if they do.
    private const int FewCuts = 12;
    private const int MaxRounds = 100;
    private const int MaxCutsPerElement = 20;

    private readonly AntennaArray _array;
    private readonly RowKernels<float> _kernels;
    private readonly LeastChange<float> _least;
    private readonly Hotspots _spots = new();
    private readonly List<ZoneWatch> _watches = [];
    private readonly AlignedRows<float> _rows;
    private readonly Complex[] _start;
    private readonly Complex[] _sideways;
    private readonly ZoneDamper _damper;
    private int _watchCount;
    private Draft _draft = null!;
    private IReadOnlyList<Complex[]> _inNulls = [];

    public ZoneProjection(AntennaArray array, int vectorBits)
    {
        _array = array;
        _kernels = RowKernels<float>.For(vectorBits);
        _least = new LeastChange<float>(SplitRow.LengthFor(array.Count), vectorBits);
        _rows = SplitRow.Rows(5, array.Count);
        _start = new Complex[array.Count];
        _sideways = new Complex[array.Count];
        _damper = new ZoneDamper(array.Count);
        Weights = new Complex[array.Count];
    }

    /// <summary>One for each frequency.</summary>
    public ReadOnlySpan<ZoneWatch> Watches => CollectionsMarshal.AsSpan(_watches)[.._watchCount];

    /// <summary>The changed weights. If they could not meet every limit, they are as far as it came.</summary>
    public Complex[] Weights { get; }

    /// <summary>The change so far, as a share of the norm of the weights that it started from.</summary>
    public double RelativeChange => Math.Sqrt(_least.Power / _kernels.Dot(Origin, Origin));

    private Span<float> Origin => _rows[0];

    private Span<float> Changed => _rows[1];

    // 1 for both parts of an element that may move, and else 0.
    private Span<float> Movable => _rows[2];

    private Span<float> Normal => _rows[3];

    private Span<float> Held => _rows[4];

    /// <summary>Begins a step, for a draft whose pattern is zero along each of <paramref name="inNulls"/>.</summary>
    public void Begin(Draft draft, IReadOnlyList<Complex[]> inNulls)
    {
        _draft = draft;
        _inNulls = inNulls;
        _watchCount = 0;
    }

    /// <summary>Adds a frequency at which the limits must hold.</summary>
    public void Watch(ZoneField field)
    {
        if (_watches.Count == _watchCount)
        {
            _watches.Add(new ZoneWatch(_array));
        }

        _watches[_watchCount++].Begin(field, _draft);
    }

    /// <summary>Sweeps every watch.</summary>
    /// <param name="weights">The weights.</param>
    /// <param name="fullDrive">The weight that stands for 0 dB.</param>
    /// <param name="tightening">Multiplies every limit.</param>
    public void Read(Complex[] weights, double fullDrive, double tightening)
    {
        foreach (var watch in Watches)
        {
            watch.Read(weights, fullDrive, tightening, _draft.Cancellation);
        }
    }

    /// <summary>The worst sample's level over its limit, and its zone.</summary>
    public (double Excess, KeepOutZone Zone) Worst(Complex[] weights, double fullDrive, double tightening)
    {
        Read(weights, fullDrive, tightening);
        var worst = (Excess: 0.0, Watches[0].Field.Zones[0].Zone);
        foreach (var watch in Watches)
        {
            var sample = watch.Meter.Worst();
            if (watch.Meter.ExcessAt(sample) is var excess && excess > worst.Excess)
            {
                worst = (excess, watch.Meter.ZoneOf(sample).Zone);
            }
        }

        return worst;
    }

    /// <summary>Reads some weights, and says whether they meet every limit.</summary>
    public bool Meets(Complex[] weights, double fullDrive, double tightening)
    {
        Read(weights, fullDrive, tightening);
        foreach (var watch in Watches)
        {
            if (!watch.Meter.Passes())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Starts afresh from some weights, of which only some may move.</summary>
    public void Start(Complex[] weights, ReadOnlySpan<bool> isMovable)
    {
        weights.CopyTo(_start, 0);
        weights.CopyTo(Weights, 0);
        SplitRow.Fill(Origin, weights);
        Origin.CopyTo(Changed);
        var movable = Movable;
        for (var element = 0; element < weights.Length; element++)
        {
            movable[element] = isMovable[element] ? 1 : 0;
            if (_draft.IsPhaseOnly)
            {
                _sideways[element] = weights[element] == 0 ? 0 : Complex.ImaginaryOne * weights[element] / weights[element].Magnitude;
            }
        }

        movable[..(movable.Length / 2)].CopyTo(movable[(movable.Length / 2)..]);
        _least.Reset();
        for (var index = 0; index < _inNulls.Count; index++)
        {
            SplitRow.Fill(Held, _inNulls[index], 1 / Math.Max(ComplexVectors.LargestPart(_inNulls[index]), 1e-300));
            Hold(1);
            Hold(Complex.ImaginaryOne);
        }

        for (var aim = 0; aim < _draft.Aims.Count; aim++)
        {
            SplitRow.Fill(Held, _draft.TowardsAim(aim).Co, Watches[0].Field.Scale);
            var field = _kernels.Apply(Held, Origin);
            var phase = field == 0 ? 1 : field / Math.Sqrt(field.Power());
            Hold(Complex.ImaginaryOne * phase);

            // Phases that are at their best for a beam cannot move without some loss to it.
            if (!_draft.IsPhaseOnly)
            {
                Hold(phase);
            }
        }
    }

    /// <inheritdoc cref="ZoneDamper.CrowdingOf"/>
    public double CrowdingOf(Complex[] weights) => _damper.CrowdingOf(Watches[_watchCount / 2], weights);

    /// <summary>Lowers all the lobes, just after a start from weights that are crowded, and says whether that is likely to be enough.</summary>
    public bool Damp()
    {
        var isEnough = _damper.Damp(_draft, Movable, Normal);
        _least.Shift(Normal);
        TensorPrimitives.Add<float>(Origin, _least.Change, Changed);
        NoteWeights();
        return isEnough;
    }

    /// <summary>Changes <see cref="Weights"/>, and says whether they meet every limit. A further call may carry on, with tighter limits.</summary>
    /// <param name="fullDrive">The weight that stands for 0 dB.</param>
    /// <param name="tightening">Multiplies every limit.</param>
    /// <param name="largestChange">Where it gives up, as a <see cref="RelativeChange"/>.</param>
    /// <param name="isExact">Whether to sum every sample that is in doubt, and not just the one that seems worst in each cell.</param>
    /// <param name="isRead">Whether the watches have just read these weights against these limits.</param>
    public bool Press(double fullDrive, double tightening, double largestChange, bool isExact, bool isRead = false)
    {
        var startPower = _kernels.Dot(Origin, Origin);
        var largestPower = largestChange * largestChange * startPower;
        var cheapPower = isExact || double.IsFinite(fullDrive) ? -1 : CheapChange * CheapChange * startPower;
        var cutsLeft = MaxCutsPerElement * Weights.Length;
        for (var round = 0; round < MaxRounds; round++)
        {
            if (round > 0 || !isRead)
            {
                Read(Weights, fullDrive, tightening);
            }

            for (var watch = 0; isExact && watch < _watchCount; watch++)
            {
                _watches[watch].Meter.Settle(floor: 1);
            }

            _spots.Gather(Watches);
            var pressure = _least.Power <= cheapPower ? Deep : Close;
            var spot = _spots.Worst(Changed, pressure.StartsOver);
            if (spot < 0)
            {
                return true;
            }

            var cuts = 0;
            for (; spot >= 0; spot = _spots.Worst(Changed, pressure.GoesOnOver), cuts++)
            {
                if (!Cut(spot, pressure.CutsTo) || --cutsLeft == 0 || _least.Power > largestPower)
                {
                    NoteWeights();
                    return false;
                }

                pressure = _least.Power <= cheapPower ? Deep : Close;
            }

            NoteWeights();
            if (pressure == Deep && cuts <= FewCuts)
            {
                return true;
            }
        }

        return false;
    }

    private void NoteWeights()
    {
        var change = _least.Change;
        for (var element = 0; element < Weights.Length; element++)
        {
            Weights[element] = _start[element] + SplitRow.Get(change, element);
        }
    }

    private bool Cut(int spot, float depth)
    {
        _draft.Cancellation.ThrowIfCancellationRequested();
        var (amplitude, bound) = _spots.LevelOf(spot);
        if (bound <= 0)
        {
            return false;
        }

        _spots.FillSlope(spot, Normal);
        Confine(Normal);
        var isCut = _least.Cut(Normal, amplitude - (depth * bound));
        TensorPrimitives.Add<float>(Origin, _least.Change, Changed);
        _spots.Age();
        return isCut;
    }

    /// <summary>Keeps the part of the field along <see cref="Held"/> that has a phase.</summary>
    private void Hold(Complex phase)
    {
        Normal.Clear();
        _kernels.AddConjugate(Held, phase, Normal);
        Confine(Normal);
        _least.Hold(Normal);
    }

    /// <summary>Leaves of a change of the weights only what they are free to make.</summary>
    private void Confine(Span<float> change)
    {
        TensorPrimitives.Multiply<float>(change, Movable, change);
        for (var element = 0; _draft.IsPhaseOnly && element < _sideways.Length; element++)
        {
            var sideways = _sideways[element];
            SplitRow.Set(change, element, (Complex.Conjugate(SplitRow.Get(change, element)) * sideways).Real * sideways);
        }
    }

    /// <summary>As shares of a sample's bound: what begins a round of cuts, how far each goes, and what gets another.</summary>
    private readonly record struct Pressure(float StartsOver, float CutsTo, float GoesOnOver);
}
