using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Emulation;

internal static class ChannelErrors
{
    /// <summary>Each channel's fixed complex gain. Both errors are always drawn, so changing one setting leaves the other's errors alone.</summary>
    public static Complex[] Draw(SimulationSettings settings, int elementCount)
    {
        var random = new Random(settings.Seed);
        var errors = new Complex[elementCount];
        for (var element = 0; element < elementCount; element++)
        {
            var gaussianPair = Complex.FromPolarCoordinates(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());
            errors[element] = Units.Phasor(settings.GainErrorDb * gaussianPair.Real, settings.PhaseErrorDeg * gaussianPair.Imaginary);
        }

        foreach (var element in settings.DeadElements)
        {
            errors[element] = 0;
        }

        return errors;
    }
}
