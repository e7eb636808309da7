using System.Numerics;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using MathNet.Numerics.LinearAlgebra;

namespace Beamformer.Dsp.Locating;

/// <summary>
/// A wave from u gives mode (l, m) the coefficient 4π·b_l(f)·Y_l^m(u)*. Divided by b_l, that is the same at every frequency, so the bins
/// can be averaged, and over the band an echo's delay turns its phase until it no longer correlates with its source.
/// </summary>
internal static class PhaseModeFocus
{
    private const int MaxOrder = 15;

    // Of the strongest mode: weaker ones, as at a Bessel zero, are shrunk and not amplified.
    private const double Regularisation = 0.02;

    /// <summary>
    /// The highest degree that the sphere receives well throughout the bins and that its elements can resolve, or 0 if it has no modes.
    /// </summary>
    public static int OrderFor(AntennaArray array, Subspace[] bins) =>
        !array.IsSphere || array.IsCoupled
            ? 0
            : (int)Math.Clamp(Math.Min(array.BetaA(bins[0].FrequencyHz) + 1, Math.Sqrt(0.75 * bins[0].Size) - 1), 0, MaxOrder);

    public static Subspace Focus(AntennaArray array, Subspace[] bins, int order)
    {
        (int L, int M)[] modes = [.. Enumerable.Range(0, order + 1).SelectMany(l => Enumerable.Range(-l, (2 * l) + 1).Select(m => (l, m)))];
        Complex[] Harmonics(Direction direction) => Array.ConvertAll(modes, mode => SphericalHarmonics.Y(mode.L, mode.M, direction));
        var build = Matrix<Complex>.Build;
        var sampled = build.DenseOfRowArrays(array.LiveElements.Select(element => Harmonics(array.Normals[element])));
        var gram = sampled.ConjugateTransposeThisAndMultiply(sampled);
        var analysis = (gram + (1e-6 * bins[0].Size * build.DenseIdentity(modes.Length))).Solve(sampled.ConjugateTranspose());

        var (signal, noise, passed) = (
            build.Dense(modes.Length, modes.Length),
            build.Dense(modes.Length, modes.Length),
            new double[order + 1]
        );
        foreach (var bin in bins)
        {
            var strengths = array.Element.ModeStrengths(array.BetaA(bin.FrequencyHz), order);
            var least = Regularisation * Regularisation * strengths.Max(strength => strength.Power());
            var inverses = Array.ConvertAll(strengths, strength => Complex.Conjugate(strength) / (strength.Power() + least));
            var focus = analysis.MapIndexed((mode, _, value) => value * inverses[modes[mode].L]);
            signal += (focus * bin.Covariance).ConjugateTransposeAndMultiply(focus);
            noise += focus.ConjugateTransposeAndMultiply(focus);
            passed = [.. passed.Select((sum, l) => sum + (inverses[l] * strengths[l]).Real)];
        }

        // The division leaves more noise in the weak modes, and the subspace methods need it white.
        var whitening = Hermitian(noise + (1e-9 * noise.Trace().Real * build.DenseIdentity(modes.Length))).Cholesky().Factor.Inverse();
        Projector[] columns = [.. modes.Select((mode, i) => new Projector((passed[mode.L] * whitening.Column(i)).ToArray()))];
        Complex[] Response(Direction direction)
        {
            var response = new Complex[modes.Length];
            foreach (var (column, harmonic) in columns.Zip(Harmonics(direction)))
            {
                column.AddTo(response, Complex.Conjugate(harmonic));
            }

            return response;
        }

        var covariance = Hermitian((whitening * signal).ConjugateTransposeAndMultiply(whitening));
        return new Subspace(bins.Average(bin => bin.FrequencyHz), covariance, bins.Sum(bin => bin.Snapshots), 0, Response);
    }

    private static Matrix<Complex> Hermitian(Matrix<Complex> matrix) => (matrix + matrix.ConjugateTranspose()) / 2;
}
