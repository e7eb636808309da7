using Beamformer.Dsp;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>The frequency for which an array was built, whose wavelength sets the size of its imperfections.</summary>
internal readonly record struct DesignFrequency(double Hz)
{
    private const double UsualSpacingWavelengths = 0.4;

    public double WavelengthM => Units.SpeedOfLightMPerS / Hz;

    /// <summary>The middle of the band. With no band, the spacing tells.</summary>
    public static DesignFrequency Of(AntennaArray array)
    {
        if (array.Band is { } band)
        {
            return new DesignFrequency(band.MiddleHz);
        }

        var spacingM = array.SpacingM > 0 ? array.SpacingM : array.RadiusM;
        return new DesignFrequency(UsualSpacingWavelengths * Units.SpeedOfLightMPerS / spacingM);
    }

    public static double BetaPerM(double frequencyHz) => Math.Tau * frequencyHz / Units.SpeedOfLightMPerS;

    /// <summary>A frequency over this one, held within an octave, beyond which no trend can be trusted.</summary>
    public double RatioOf(double frequencyHz) => Math.Clamp(frequencyHz / Hz, 0.5, 2);
}
