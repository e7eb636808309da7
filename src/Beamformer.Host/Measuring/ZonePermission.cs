using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Measuring;

/// <summary>Whether calibrating and walking may radiate into the keep-out zones. It is settled when the service starts.</summary>
internal sealed record ZonePermission(bool IsGranted)
{
    public const string Flag = "--allow-calibration-in-zones";
    public const string Cure = $"Clear the area, and start the service with {Flag}.";
    public const string Notice = "calibrations, surveys and walk may radiate into the keep-out zones";
    public const string JournalNote = "exempt from the keep-out zones";

    public static InvalidInputException Refusal(string job, IReadOnlyList<string> zoneNames)
    {
        var zones = $"{(zoneNames.Count == 1 ? "zone" : "zones")} {string.Join(", ", zoneNames.Select(name => $"\"{name}\""))}";
        return new InvalidInputException("", $"{job} cannot keep out of the keep-out {zones}. {Cure}");
    }

    /// <summary>Whether a frame is one of walk's. Without attenuators, every element radiates whatever its codes.</summary>
    public static bool LightsOneElement(BeamSolver solver, ChannelCodes[] codes) =>
        solver.HasAttenuators && codes.Where((pair, element) => pair != solver.Channels[element].SafeCodes).Count() == 1;

    /// <summary>Refuses a measurement that needs the permission and lacks it.</summary>
    public void Require(IMeasurement measurement, BeamSolver solver)
    {
        if (!IsGranted && ZonesBrokenBy(measurement, solver) is [_, ..] names)
        {
            throw Refusal($"A {measurement.Kind}", names);
        }
    }

    /// <summary>Whether the measurement's frames will be let past any zone.</summary>
    public bool Exempts(IMeasurement measurement, BeamSolver solver) =>
        IsGranted && (measurement.MayStrayIntoZones || ZonesBrokenBy(measurement, solver).Length > 0);

    private static string[] ZonesBrokenBy(IMeasurement measurement, BeamSolver solver) =>
        [.. measurement.UnshapedPaths.SelectMany(path => solver.GateOf(path).Zones).Select(zone => zone.Name).Distinct()];
}
