using System.Numerics.Tensors;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Synthesis;

internal readonly record struct PencilTaper(int Order, Taper Taper, double SidelobeDb)
{
    public const double DefaultSidelobeDb = -30;

    /// <summary>Takes a pencil that has its order.</summary>
    public static PencilTaper Of(Beam beam) => new(beam.Order ?? 0, beam.Taper ?? Taper.None, beam.SidelobeDb ?? DefaultSidelobeDb);

    /// <summary>Writes the Order + 1 values c_l of T(γ) = Σ c_l·P_l(cos γ), scaled so that T is 1 on the axis.</summary>
    public void Fill(Span<double> coefficients)
    {
        coefficients.Fill(1);
        if (Taper == Taper.Chebyshev && Order > 0)
        {
            Chebyshev(coefficients);
        }

        for (var l = 0; l <= Order; l++)
        {
            coefficients[l] *= ((2 * l) + 1) * (Taper == Taper.Hann ? (1 + double.CosPi(l / (Order + 1.0))) / 2 : 1);
        }

        TensorPrimitives.Divide(coefficients, TensorPrimitives.Sum<double>(coefficients), coefficients);
    }

    /// <summary>Projects T_2L(x₀·cos(γ/2)) onto the Legendre polynomials.</summary>
    private void Chebyshev(Span<double> weights)
    {
        var x0 = Math.Cosh(Math.Acosh(Units.DbToAmplitude(-SidelobeDb)) / (2 * Order));
        var nodes = new GaussLegendre(0, Math.PI, 2 * Math.PI * (Order + 1));
        Span<double> legendre = stackalloc double[Order + 1];
        weights.Clear();
        for (var node = 0; node < nodes.Count; node++)
        {
            var (gamma, weight) = nodes[node];
            var x = x0 * Math.Cos(gamma / 2);
            var pattern = x > 1 ? Math.Cosh(2 * Order * Math.Acosh(x)) : Math.Cos(2 * Order * Math.Acos(x));
            Legendre.Polynomials(Math.Cos(gamma), legendre);
            TensorPrimitives.MultiplyAdd(legendre, weight * Math.Sin(gamma) * pattern, weights, weights);
        }
    }
}
