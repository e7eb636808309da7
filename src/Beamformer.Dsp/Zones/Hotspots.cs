using System.Numerics;
using System.Numerics.Tensors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// The samples that a sweep has found near their bounds or over them, the worst of each cell. A cut mostly lowers its neighbours and leaves
/// the rest alone, so a spot is summed again only when what was last known of it would make it the worst.
/// </summary>
internal sealed class Hotspots
{
    private const float NearExcess = 0.7f;

    private Spot[] _spots = [];

    // By spot, its amplitude over its bound when it was last summed.
    private float[] _ratios = [];
    private int _count;

    // Counts the changes of the weights.
    private int _age;
    private bool _isRefreshed;

    /// <summary>Takes watches that have just read the weights.</summary>
    public void Gather(ReadOnlySpan<ZoneWatch> watches)
    {
        var cells = 0;
        foreach (var watch in watches)
        {
            cells += watch.Field.Cells;
        }

        if (_spots.Length < cells)
        {
            _spots = new Spot[cells];
            _ratios = new float[cells];
        }

        _count = 0;
        _age = 1;
        _isRefreshed = false;
        foreach (var watch in watches)
        {
            var excesses = watch.Meter.Excesses;
            for (var cell = 0; cell < excesses.Length; cell++)
            {
                if (excesses[cell] > NearExcess)
                {
                    _spots[_count] = new Spot { Watch = watch, Cell = cell };
                    _ratios[_count++] = excesses[cell];
                }
            }
        }
    }

    /// <summary>Notes that the weights have changed.</summary>
    public void Age() => _age++;

    /// <summary>The spot that is highest against its bound, as far as is known, or −1 if none is over a share of it.</summary>
    public int Worst(ReadOnlySpan<float> weights, float share)
    {
        while (_count > 0)
        {
            var ratios = _ratios.AsSpan(0, _count);
            var worst = ratios.IndexOf(TensorPrimitives.Max<float>(ratios));
            if (!(ratios[worst] > share))
            {
                if (_age == 1 || _isRefreshed)
                {
                    break;
                }

                Refresh(weights);
                continue;
            }

            if (_spots[worst].Age == _age)
            {
                return worst;
            }

            ratios[worst] = Sum(ref _spots[worst], weights);
        }

        return -1;
    }

    /// <summary>Of the spot that has just been found worst. The bound is 0 or less where the calibration's errors alone reach a limit.</summary>
    public (double Amplitude, double Bound) LevelOf(int spot) => (_spots[spot].Amplitude, _spots[spot].Bound);

    /// <summary>Writes the change of the weights that raises that spot's amplitude fastest, in its present phase and polarisation.</summary>
    public void FillSlope(int spot, Span<float> slope)
    {
        ref var at = ref _spots[spot];
        var rows = at.Watch.Field.Rows;
        slope.Clear();
        for (var component = 0; component < rows.Components; component++)
        {
            var field = component == 0 ? at.Field.First : at.Field.Second;
            rows.Kernels.AddConjugate(rows.RowOf(at.Sample, component), field / at.Amplitude, slope);
        }

        at.Watch.ToWeights(slope);
    }

    /// <summary>Finds the spots that the cuts have raised. Once pays, and after that a new sweep tells more.</summary>
    private void Refresh(ReadOnlySpan<float> weights)
    {
        _isRefreshed = true;
        for (var spot = 0; spot < _count; spot++)
        {
            _ratios[spot] = Sum(ref _spots[spot], weights);
        }
    }

    private float Sum(ref Spot spot, ReadOnlySpan<float> weights)
    {
        if (spot.Age == 0)
        {
            spot.Sample = spot.Watch.Meter.WorstOf(spot.Cell);
            spot.Bound = spot.Watch.Meter.BoundAt(spot.Sample);
        }

        spot.Age = _age;
        spot.Field = spot.Watch.Field.Rows.FieldAt(spot.Sample, spot.Watch.DrivesOf(weights));
        spot.Amplitude = MathF.Sqrt((float)(spot.Field.First.Power() + spot.Field.Second.Power()));
        return spot.Bound > 0 ? spot.Amplitude / spot.Bound : float.PositiveInfinity;
    }

    private struct Spot
    {
        public ZoneWatch Watch;
        public int Cell;

        // When it was last summed, or 0 if it has not been and the rest is unknown.
        public int Age;
        public int Sample;
        public float Bound;
        public float Amplitude;
        public (Complex First, Complex Second) Field;
    }
}
