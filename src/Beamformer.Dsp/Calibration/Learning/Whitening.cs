using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Learning;

/// <summary>The inverse of a small covariance: a diagonal, plus variance·v·vᴴ for each of some vectors.</summary>
internal sealed class Whitening
{
    // By column. The matrix is Hermitian, so a column's inner product with a vector is a row's sum over it.
    private readonly Complex[][] _columns;

    public Whitening(double[] diagonal, IEnumerable<(Complex[] Vector, double Variance)> terms)
    {
        _columns = ComplexVectors.Zeros(diagonal.Length, diagonal.Length);
        foreach (var (vector, variance) in terms)
        {
            for (var column = 0; column < vector.Length; column++)
            {
                ComplexVectors.AddScaled(_columns[column].AsSpan(0, column + 1), variance * Complex.Conjugate(vector[column]), vector);
            }
        }

        for (var column = 0; column < diagonal.Length; column++)
        {
            _columns[column][column] += diagonal[column];
            for (var row = 0; row < column; row++)
            {
                _columns[row][column] = Complex.Conjugate(_columns[column][row]);
            }
        }

        Invert();
    }

    public Complex this[int row, int column] => _columns[column][row];

    public Complex[] Apply(Complex[] vector) => Array.ConvertAll(_columns, column => ComplexVectors.Inner(column, vector));

    /// <summary>Adds a term afterwards, since one far larger than the rest would spoil the inversion. Gives its vᴴ·W·v from before.</summary>
    public double Absorb(Complex[] vector, double variance)
    {
        var whitened = Apply(vector);
        var norm = ComplexVectors.Inner(vector, whitened).Real;
        foreach (var (column, value) in _columns.Zip(whitened))
        {
            ComplexVectors.AddScaled(column, -Complex.Conjugate(value) / (norm + (1 / variance)), whitened);
        }

        return norm;
    }

    /// <summary>vᴴ·W·v</summary>
    public double Norm(Complex[] vector)
    {
        var sum = 0.0;
        for (var row = 0; row < vector.Length; row++)
        {
            var before = ComplexVectors.Inner(_columns[row].AsSpan(0, row), vector);
            sum += (2 * (Complex.Conjugate(vector[row]) * before).Real) + (_columns[row][row].Real * vector[row].Power());
        }

        return sum;
    }

    /// <summary>Gauss–Jordan in place. A positive definite matrix needs no pivoting.</summary>
    private void Invert()
    {
        foreach (var (pivot, pivotColumn) in _columns.Index())
        {
            var reciprocal = 1 / pivotColumn[pivot].Real;
            pivotColumn[pivot] = 1;
            for (var row = 0; row < pivotColumn.Length; row++)
            {
                pivotColumn[row] *= reciprocal;
            }

            foreach (var other in _columns.Where(other => other != pivotColumn))
            {
                var factor = other[pivot];
                other[pivot] = 0;
                ComplexVectors.AddScaled(other, -factor, pivotColumn);
            }
        }
    }
}
