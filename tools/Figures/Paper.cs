using Beamformer.Dsp.Synthesis;

namespace Figures;

/// <summary>What the paper's figures share.</summary>
internal static class Paper
{
    /// <summary>The wavelength is one metre here, so a radius in metres is a/λ.</summary>
    public const double OneMetreHz = 299_792_458;

    /// <summary>Y_3^2.</summary>
    public static Beam Mode { get; } =
        new()
        {
            Kind = BeamKind.PhaseMode,
            L = 3,
            M = 2,
        };
}
