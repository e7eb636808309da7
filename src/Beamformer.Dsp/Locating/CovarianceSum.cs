using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Locating;

/// <summary>The running sum of x·xᴴ, as its lower triangle.</summary>
internal sealed class CovarianceSum(int size)
{
    private readonly Complex[][] _rows = [.. Enumerable.Range(1, size).Select(length => new Complex[length])];

    public long Snapshots { get; private set; }

    public void Add(Complex[] snapshot)
    {
        var conjugate = new Projector(Array.ConvertAll(snapshot, Complex.Conjugate));
        for (var row = 0; row < size; row++)
        {
            conjugate.AddTo(_rows[row], snapshot[row]);
        }

        Snapshots++;
    }

    public Matrix<Complex> Mean() => Matrix<Complex>.Build.Dense(size, size, (row, column) => (
                row == column ? _rows[row][row].Real
                : row > column ? _rows[row][column]
                : Complex.Conjugate(_rows[column][row])
            ) / Snapshots);
}
