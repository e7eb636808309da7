using System.Numerics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Chips;

internal static class ConjugateGradients
{
    /// <summary>The x of A·x = b, for a positive definite A that is known by its products and roughly by its diagonal.</summary>
    /// <param name="multiply">Gives A·x.</param>
    /// <param name="wanted">b, which is used up.</param>
    /// <param name="diagonal">The preconditioner.</param>
    /// <param name="limits">It stops after so many products, or when the residual has fallen to this part.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Complex[] Solve(
        Func<Complex[], Complex[]> multiply,
        Complex[] wanted,
        double[] diagonal,
        (int Iterations, double Residual) limits,
        CancellationToken cancellation
    )
    {
        Complex[] Preconditioned() => [.. wanted.Zip(diagonal, (value, scale) => value / scale)];
        var solution = new Complex[wanted.Length];
        var direction = Preconditioned();
        var size = ComplexVectors.Inner(wanted, direction).Real;
        var enough = limits.Residual * limits.Residual * size;
        for (var iteration = 0; iteration < limits.Iterations && size > enough; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var product = multiply(direction);
            var length = size / ComplexVectors.Inner(direction, product).Real;
            ComplexVectors.AddScaled(solution, length, direction);
            ComplexVectors.AddScaled(wanted, -length, product);
            var next = Preconditioned();
            var nextSize = ComplexVectors.Inner(wanted, next).Real;
            ComplexVectors.AddScaled(next, nextSize / size, direction);
            direction = next;
            size = nextSize;
        }

        return solution;
    }
}
