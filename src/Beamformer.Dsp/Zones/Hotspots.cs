using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Zones;

/// <summary>
/// The samples that are near their bounds or over them, the worst of each small cell. They are few, so their fields are cheap to follow
/// from one cut to the next.
/// </summary>
internal sealed class Hotspots
{
    private const double NearExcess = 0.7;

    private readonly double[] _bounds;
    private readonly int _components;
    private readonly ComplexMatrix _rows;
    private readonly SplitVector _weights;
    private readonly SplitVector _fields;

    /// <summary>Takes watches that have just read the weights.</summary>
    public Hotspots(IReadOnlyList<ZoneWatch> watches)
    {
        (ZoneWatch Watch, int Sample)[] spots =
        [
            .. watches.SelectMany(watch => WorstOfEachCell(watch.Meter).Select(sample => (watch, sample))),
        ];
        var first = watches[0].Meter.Field.Rows;
        _components = first.Components;
        _bounds = [.. spots.Select(spot => (double)spot.Watch.Meter.Bounds[spot.Sample])];
        _rows = new ComplexMatrix(_components * spots.Length, first.Matrix.Columns, first.Matrix.VectorBits);
        _weights = new SplitVector(_rows.Columns);
        _fields = new SplitVector(_rows.Rows);
        foreach (var (spot, (watch, sample)) in spots.Index())
        {
            var all = watch.Meter.Field.Rows;
            for (var component = 0; component < _components; component++)
            {
                var row = all.RowOf(sample, component);
                for (var element = 0; element < _rows.Columns; element++)
                {
                    _rows[(_components * spot) + component, element] = all.Matrix[row, element] * watch.Gains[element];
                }
            }
        }
    }

    /// <summary>Whether the calibration's errors alone reach some limit, so that no shape can meet it.</summary>
    public bool IsHopeless => _bounds.Any(bound => bound <= 0);

    /// <summary>The spot that is highest against its bound.</summary>
    public (int Spot, double Amplitude, double Bound) Worst(Complex[] weights)
    {
        _weights.CopyFrom(weights);
        _rows.Multiply(_weights, _fields);
        var (worst, worstPower) = (0, 0.0);
        for (var spot = 0; spot < _bounds.Length; spot++)
        {
            var power = 0.0;
            for (var component = 0; component < _components; component++)
            {
                power += _fields[(_components * spot) + component].Power();
            }

            if (power * _bounds[worst] * _bounds[worst] > worstPower * _bounds[spot] * _bounds[spot])
            {
                (worst, worstPower) = (spot, power);
            }
        }

        return (worst, Math.Sqrt(worstPower), _bounds[worst]);
    }

    /// <summary>The response whose real part, applied to the weights, is a spot's amplitude in its present phase and polarisation.</summary>
    public Complex[] ResponseAlongField(int spot, double amplitude)
    {
        var response = new Complex[_rows.Columns];
        for (var row = _components * spot; row < _components * (spot + 1); row++)
        {
            var turn = Complex.Conjugate(_fields[row]) / amplitude;
            for (var element = 0; element < response.Length; element++)
            {
                response[element] += turn * _rows[row, element];
            }
        }

        return response;
    }

    private static int[] WorstOfEachCell(ZoneMeter meter)
    {
        var worst = new Dictionary<int, int>();
        foreach (var (sample, excess) in meter.Excesses.Index())
        {
            var cell = meter.Field.Cells[sample];
            if (excess > NearExcess && (!worst.TryGetValue(cell, out var other) || excess > meter.Excesses[other]))
            {
                worst[cell] = sample;
            }
        }

        return [.. worst.Values];
    }
}
