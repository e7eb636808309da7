using System.Numerics;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>
/// What the array's body does to every element's pattern at one frequency. It dims the direct wave towards the horizon and beyond,
/// and carries a creeping wave round each side, the two of which meet behind.
/// </summary>
internal sealed class BodyShadow
{
    private const int Steps = 4096;
    private const double CreepDecay = 0.8;

    private readonly (double Direct, Complex Creeping)[] _byCosine = new (double, Complex)[Steps + 2];

    /// <param name="betaA">The body's radius in radians of phase.</param>
    /// <param name="narrowing">The direct wave's loss at the horizon, in nepers, before any shadow.</param>
    /// <param name="depth">1 for the whole shadow, and 0 for none.</param>
    /// <param name="creepingField">The field with which a creeping wave sets out.</param>
    public BodyShadow(double betaA, double narrowing, double depth, double creepingField)
    {
        // Fock's scale: the larger the body, the sharper its shadow's edge.
        var sharpness = Math.Cbrt(betaA / 2);
        for (var step = 0; step < _byCosine.Length; step++)
        {
            var cosine = Math.Min((2.0 * step / Steps) - 1, 1);
            var lit = 1 / (1 + Math.Exp(-2 * ((sharpness * cosine) + 1)));
            var direct = Math.Pow(lit * Math.Exp(-narrowing * (1 - cosine)), depth);
            var pastHorizonRad = -Math.Asin(cosine);
            var onset = Math.Pow((1 - cosine) / 2, 2);
            var creeping = Crept(pastHorizonRad, cosine) + Crept(Math.PI - pastHorizonRad, cosine);
            _byCosine[step] = (direct, creepingField * onset * creeping);
        }

        // Its phase is relative to a straight path from the element.
        Complex Crept(double arcRad, double cosine) =>
            Complex.FromPolarCoordinates(Math.Exp(-CreepDecay * sharpness * double.Hypot(arcRad, 0.3)), -betaA * (arcRad + cosine));
    }

    /// <summary>The pattern of an element whose configured gain is <paramref name="gain"/>, at this cosine from its boresight.</summary>
    public Complex Of(double gain, double cosine)
    {
        var place = (Math.Clamp(cosine, -1, 1) + 1) * Steps / 2;
        var step = (int)place;
        var beyond = place - step;
        var (low, high) = (_byCosine[step], _byCosine[step + 1]);
        return (gain * double.Lerp(low.Direct, high.Direct, beyond)) + low.Creeping + (beyond * (high.Creeping - low.Creeping));
    }
}
