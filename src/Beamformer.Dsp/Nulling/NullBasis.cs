using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Nulling;

/// <summary>Orthonormal rows over the elements that may move, in order. It keeps its buffers when it is cleared.</summary>
internal sealed class NullBasis(int elements)
{
    // What may be left of a sector's or a band's row outside the basis: −70 dB.
    private const double LeftPower = 1e-7;

    private readonly List<Complex[]> _rows = [];
    private readonly List<(Complex[] Row, Complex[] Conjugate)> _buffers = [];
    private readonly List<(Complex[] Response, Complex PerField)> _sources = [];
    private double[] _leftPowers = [];

    public IReadOnlyList<Complex[]> Rows => _rows;

    public void Clear()
    {
        _rows.Clear();
        _sources.Clear();
    }

    /// <summary>Spans the points exactly, and the other responses by taking the one that is least covered, again and again.</summary>
    public void Cover(NullSample[] samples, bool[] isMovable, CancellationToken cancellation)
    {
        Clear();
        if (_leftPowers.Length < samples.Length)
        {
            _leftPowers = new double[samples.Length];
        }

        var left = _leftPowers.AsSpan(0, samples.Length);
        var largest = 0.0;
        for (var index = 0; index < samples.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            var power = MovablePower(samples[index].Response, isMovable);
            largest = Math.Max(largest, power);
            left[index] = samples[index].IsPoint ? double.PositiveInfinity : power;
        }

        while (System.Numerics.Tensors.TensorPrimitives.IndexOfMax<double>(left) is var next && left[next] > LeftPower * largest)
        {
            cancellation.ThrowIfCancellationRequested();
            left[next] = 0;
            if (!TryAdd(samples[next].Response, isMovable))
            {
                continue;
            }

            for (var index = 0; index < samples.Length; index++)
            {
                left[index] -= samples[index].IsPoint ? 0 : ComplexVectors.Inner(_rows[^1], samples[index].Response).Power();
            }
        }
    }

    /// <summary>False if the response adds nothing new.</summary>
    public bool TryAdd(Complex[] response, bool[] isMovable)
    {
        if (_buffers.Count == _rows.Count)
        {
            _buffers.Add((new Complex[elements], new Complex[elements]));
        }

        var (row, conjugate) = _buffers[_rows.Count];
        for (var element = 0; element < elements; element++)
        {
            row[element] = isMovable[element] ? response[element] : 0;
        }

        // Twice over, since neighbouring conditions are nearly alike.
        var before = NullProjection.Norm(row);
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var unit in _rows)
            {
                ComplexVectors.AddScaled(row, -ComplexVectors.Inner(unit, row), unit);
            }
        }

        var after = NullProjection.Norm(row);
        if (!(after > 1e-10 * before))
        {
            return false;
        }

        ComplexVectors.Scale(row, 1 / after);
        for (var element = 0; element < elements; element++)
        {
            conjugate[element] = Complex.Conjugate(row[element]);
        }

        _rows.Add(row);
        _sources.Add((response, 1 / response.Apply(conjugate)));
        return true;
    }

    /// <summary>Cancels the field of the response that one row came from, and leaves those of the rows before it alone.</summary>
    public void Cancel(int row, Complex[] weights)
    {
        // The whole response counts, since elements that may not move can still radiate.
        var (response, perField) = _sources[row];
        ComplexVectors.AddScaled(weights, -perField * response.Apply(weights), _buffers[row].Conjugate);
    }

    private static double MovablePower(Complex[] response, bool[] isMovable)
    {
        var power = 0.0;
        for (var element = 0; element < response.Length; element++)
        {
            power += isMovable[element] ? response[element].Power() : 0;
        }

        return power;
    }
}
