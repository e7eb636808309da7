using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Elements;

/// <summary>g = 1 + c·cos ψ, for which b_l = j^l·(j_l − j·c·j_l′): the paper's equations 9 (c = 0) and 16 (c = 1).</summary>
internal sealed class CardioidFamilyPattern(double cosineShare) : ElementPattern
{
    internal override void ToGains(Span<double> cosines)
    {
        TensorPrimitives.Multiply(cosines, cosineShare, cosines);
        TensorPrimitives.Add(cosines, 1, cosines);
    }

    internal override void FillModeStrengths(double betaA, Span<Complex> strengths, CancellationToken cancellation)
    {
        var bessel = strengths.Length < 512 ? stackalloc double[strengths.Length + 1] : new double[strengths.Length + 1];
        SphericalBessel.Fill(betaA, bessel);
        double perBetaA = 1 / betaA,
            turnRe = 1,
            turnIm = 0;
        for (var l = 0; l < strengths.Length; l++)
        {
            var derivative = (l * perBetaA * bessel[l]) - bessel[l + 1];
            strengths[l] = new Complex(turnRe, turnIm) * new Complex(bessel[l], -cosineShare * derivative);
            (turnRe, turnIm) = (-turnIm, turnRe);
        }
    }
}
