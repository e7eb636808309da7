using System.Numerics;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Elements;

/// <summary>The field pattern g(ψ) of an element, where ψ is the angle from its boresight.</summary>
public abstract class ElementPattern
{
    private protected ElementPattern() { }

    /// <summary>g = 1. Its mode strengths have zeros, so the array is narrowband.</summary>
    public static ElementPattern Isotropic { get; } = new CardioidFamilyPattern(cosineShare: 0);

    /// <summary>g = 1 + cos ψ, whose mode strengths have no zeros.</summary>
    public static ElementPattern RaisedCosine { get; } = new CardioidFamilyPattern(cosineShare: 1);

    /// <summary>g = cos^exponent ψ in front and 0 behind. The exponent, from 0 to 50, applies to the field and not the power.</summary>
    public static ElementPattern CosinePower(double exponent) =>
        new CosinePowerPattern(Require.InRange(exponent, 0, Limits.MaxCosineExponent, nameof(exponent)));

    /// <summary>An ideal patch: a vector field of magnitude 1 + cos ψ, with no cross-polarisation in Ludwig's third definition.</summary>
    public static ElementPattern Patch(PatchPolarization polarization) => new PatchPattern(polarization, RaisedCosine);

    /// <summary>The same with the magnitude of <see cref="CosinePower"/>, for a patch with more gain.</summary>
    public static ElementPattern Patch(PatchPolarization polarization, double exponent) =>
        new PatchPattern(polarization, CosinePower(exponent));

    /// <summary>The factors b_l, from l = 0, by which a continuous sphere of these elements multiplies each degree.</summary>
    /// <param name="betaA">The radius in radians of phase: 2πa/λ.</param>
    /// <param name="maxDegree">The last degree wanted.</param>
    public Complex[] ModeStrengths(double betaA, int maxDegree) => ModeStrengthsCancellably(betaA, maxDegree, CancellationToken.None);

    internal Complex[] ModeStrengthsCancellably(double betaA, int maxDegree, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxDegree);
        var strengths = new Complex[maxDegree + 1];
        FillModeStrengths(Require.Positive(betaA, nameof(betaA)), strengths, cancellation);
        return strengths;
    }

    /// <summary>How many degrees finer than a raised cosine's its pattern is.</summary>
    internal virtual double Narrowness => 0;

    /// <summary>Replaces each cos ψ by g(ψ).</summary>
    internal abstract void ToGains(Span<double> cosines);

    /// <summary>The degree at which a harmonic series of the far field may stop.</summary>
    internal virtual int LastRadiatingDegree(double betaA) => SphericalBessel.NegligibleDegree(betaA) + 1;

    internal abstract void FillModeStrengths(double betaA, Span<Complex> strengths, CancellationToken cancellation);
}
