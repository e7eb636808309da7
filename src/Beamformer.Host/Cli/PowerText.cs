using Beamformer.Dsp.Patterns;
using Beamformer.Host.Views;
using static Beamformer.Host.Cli.ForecastText;

namespace Beamformer.Host.Cli;

/// <summary>The figures that only some arrays and commands have, as fields for <see cref="Terminal.WriteFields"/>.</summary>
internal static class PowerText
{
    private const double NotableDb = 0.5;

    public static string? CrossPolar(BeamFigures figures) =>
        figures.CrossPolarDb switch
        {
            null => null,
            < FieldPoint.FloorDbi => "none at the peak",
            var crossDb => $"{crossDb:0.0} dB at the peak",
        };

    public static (string Label, string? Value)[] Fields(BeamFigures figures) =>
        [
            ("Axial ratio", Text(figures.AxialRatioDb, "dB at the peak")),
            ("EIRP", Text(figures.EirpDbm, "dBm")),
            ("Realised gain", Text(figures.RealisedGainDbi, $"dBi, with elements of {figures.ElementGainDbi:0.00} dBi")),
            ("G/T", Text(figures.GOverTDbK, "dB/K")),
            .. figures.Beams.Count > 1 || IsOffAim(figures) ? figures.Beams.Select(beam => ("Beam", (string?)Describe(beam))) : [],
        ];

    /// <summary>The figures above are the peak's, which is then not what the target gets.</summary>
    private static bool IsOffAim(BeamFigures figures) =>
        figures.Beams.Any(beam => figures.DirectivityDbi - beam.DirectivityDbi > NotableDb);

    private static string Describe(AimFigures beam)
    {
        string?[] parts =
        [
            Text(beam.DirectivityDbi, "dBi"),
            $"{Angle(beam.PointingErrorDeg)} off",
            Text(beam.AxialRatioDb, "dB", "axial ratio "),
            Text(beam.EirpDbm, "dBm", "EIRP "),
            Text(beam.RealisedGainDbi, "dBi", "realised gain "),
            Text(beam.GOverTDbK, "dB/K", "G/T "),
        ];
        return $"towards θ {Angle(beam.ThetaDeg)}, φ {Turn(beam.PhiDeg)}: {string.Join(", ", parts.OfType<string>())}";
    }

    private static string? Text(double? value, string unit, string name = "") => value is null ? null : $"{name}{value:0.00} {unit}";
}
