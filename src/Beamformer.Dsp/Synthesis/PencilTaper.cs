using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Synthesis;

internal static class PencilTaper
{
    public const double DefaultSidelobeDb = -30;

    /// <summary>The c_l of T(γ) = Σ c_l·P_l(cos γ), scaled so that T is 1 on the axis.</summary>
    public static double[] Coefficients(int order, Taper taper, double sidelobeDb)
    {
        var degreeWeights = taper == Taper.Chebyshev && order > 0 ? Chebyshev(order, sidelobeDb) : [.. Enumerable.Repeat(1.0, order + 1)];
        var coefficients = degreeWeights.Select((weight, l) => weight * ((2 * l) + 1)).ToArray();
        var onAxis = coefficients.Sum();
        return [.. coefficients.Select(coefficient => coefficient / onAxis)];
    }

    /// <summary>Projects T_2L(x₀·cos(γ/2)) onto the Legendre polynomials.</summary>
    private static double[] Chebyshev(int order, double sidelobeDb)
    {
        var x0 = Math.Cosh(Math.Acosh(Units.DbToAmplitude(-sidelobeDb)) / (2 * order));
        double[] weights = new double[order + 1], legendre = new double[order + 1];
        foreach (var (gamma, weight) in GaussLegendre.Nodes(0, Math.PI, 2 * Math.PI * (order + 1)))
        {
            var x = x0 * Math.Cos(gamma / 2);
            var pattern = x > 1 ? Math.Cosh(2 * order * Math.Acosh(x)) : Math.Cos(2 * order * Math.Acos(x));
            Legendre.Polynomials(Math.Cos(gamma), legendre);
            for (var l = 0; l <= order; l++)
            {
                weights[l] += weight * Math.Sin(gamma) * pattern * legendre[l];
            }
        }

        return weights;
    }
}
