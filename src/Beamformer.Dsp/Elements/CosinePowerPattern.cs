using System.Numerics;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Elements;

/// <summary>g = cos^q ψ in front and 0 behind, for which b_l = ½∫ g·e^{jβa·cos ψ}·P_l(cos ψ)·sin ψ dψ by quadrature.</summary>
internal sealed class CosinePowerPattern(double exponent) : ElementPattern
{
    // Rounding puts an element that is edge-on a hair to either side of the horizon. It always counts as behind.
    private const double HorizonCosine = 1e-12;

    // A high power is nearly a Gaussian, of width 1/√q.
    internal override double Narrowness => Math.Sqrt(exponent);

    internal override void ToGains(Span<double> cosines)
    {
        foreach (ref var cosine in cosines)
        {
            cosine = cosine > HorizonCosine ? Math.Pow(cosine, exponent) : 0;
        }
    }

    // The corner at the horizon makes b_l fall only as a power of l, and the faster the higher the exponent.
    internal override int LastRadiatingDegree(double betaA) => base.LastRadiatingDegree(betaA) + (exponent < 1 ? 200 : 60);

    internal override void FillModeStrengths(double betaA, Span<Complex> strengths, CancellationToken cancellation)
    {
        var legendre = strengths.Length < 512 ? stackalloc double[strengths.Length] : new double[strengths.Length];
        strengths.Clear();

        // The angle above the horizon is (π/2)·t⁴, which smooths a fractional power's corner at t = 0.
        var nodes = new GaussLegendre(0, 1, 2 * Math.PI * (betaA + strengths.Length + exponent + 8));
        for (var node = 0; node < nodes.Count; node++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (t, weight) = nodes[node];
            var (cosPsi, sinPsi) = Math.SinCos(Math.PI / 2 * t * t * t * t);
            var term = Complex.FromPolarCoordinates(Math.PI * t * t * t * weight * sinPsi * Math.Pow(cosPsi, exponent), betaA * cosPsi);
            Legendre.Polynomials(cosPsi, legendre);
            for (var l = 0; l < strengths.Length; l++)
            {
                strengths[l] += legendre[l] * term;
            }
        }
    }
}
