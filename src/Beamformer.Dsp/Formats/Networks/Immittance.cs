using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Formats.Networks;

/// <summary>Turns Y, Z, H and G parameters into S-parameters.</summary>
internal static class Immittance
{
    /// <summary>
    /// With σ = 1 at a port whose voltage the matrix gives and −1 where it gives the current, a + σb = M (a − σb).
    /// <paramref name="ohms"/> is null if the values are normalised already.
    /// </summary>
    public static Complex[,] ToScattering(Complex[,] values, char parameter, double[]? ohms, string place)
    {
        var ports = values.GetLength(0);
        var normalised = Matrix<Complex>.Build.Dense(ports, ports, (row, column) => values[row, column] * Scale(row) * Scale(column));
        var identity = Matrix<Complex>.Build.DenseIdentity(ports);
        var scattering = (normalised + identity).LU().Solve(normalised - identity).MapIndexed((row, _, value) => Sign(row) * value);
        Require.That(
            scattering.Enumerate().All(value => value.Magnitude <= Limits.MaxFileMagnitude),
            place,
            "this network has no S-parameters at its reference resistance; check the values and the option line."
        );
        return scattering.ToArray();

        int Sign(int port) => parameter == 'z' || (parameter, port) is ('h', 0) or ('g', 1) ? 1 : -1;

        double Scale(int port) => ohms is null ? 1 : Math.Pow(ohms[port], -0.5 * Sign(port));
    }
}
