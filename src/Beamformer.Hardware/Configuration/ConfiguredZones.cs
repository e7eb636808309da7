using System.Collections.Immutable;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Zones;
using static System.FormattableString;

namespace Beamformer.Hardware.Configuration;

/// <summary>The configuration's <c>keepOut</c>, with the files that it names.</summary>
internal static class ConfiguredZones
{
    public static ImmutableArray<KeepOutZone> Load(ConfigurationFile file, ConfiguredFiles files) =>
        ZoneRules.Validated([
            .. file.KeepOut.Select((zone, index) => InvalidInputException.Within($"keepOut[{index}]", () => Load(zone, file, files))),
        ]);

    /// <summary>A skyline of one building would be joined up behind it too, as a wall all round.</summary>
    public static IEnumerable<string> HorizonWarnings(IEnumerable<KeepOutZone> zones)
    {
        foreach (var zone in zones)
        {
            if (zone.Horizon is not [var first, .., var last] horizon)
            {
                continue;
            }

            var gapDeg = first.AzimuthDeg + 360 - ZoneRules.RisingAzimuthsDeg(horizon)[^1];
            var heightDeg = Math.Max(first.ElevationDeg, last.ElevationDeg);
            if (gapDeg > 180 && heightDeg > 0)
            {
                yield return Invariant($"The skyline of the keep-out zone \"{zone.Name}\" has no point over {gapDeg:0}° of azimuth, ")
                    + Invariant(
                        $"where it is joined up at an elevation of up to {heightDeg:0.#}°. If it should drop there, add points that say so."
                    );
            }
        }
    }

    /// <summary>The safe frame is never refused, so this is the only place to say that it breaks a zone.</summary>
    public static IEnumerable<string> SafeFrameWarnings(ConfigurationFile file, BeamSolver solver, Wiring wiring)
    {
        var zones = solver.GateOf(SignalPath.Transmit).Zones;
        if (zones.Count > 0 && !solver.HasAttenuators)
        {
            return
            [
                "The array has no attenuators, so its safe frame is not quiet: only the RF enable line then keeps it out of the keep-out zones.",
            ];
        }

        var isSwitchedOff = wiring.Links.All(link => link.Settings.RfEnablePin is not null);
        if (isSwitchedOff || zones.All(zone => zone.MaxEirpDbm is null))
        {
            return [];
        }

        try
        {
            return
            [
                .. LoudestLevels(file.Band, solver, wiring.SafeCodes).Where(level => level.EirpDbm > level.Zone.MaxEirpDbm).Select(Breach),
            ];
        }
        catch (InvalidInputException error)
        {
            return [$"The safe frame could not be checked against the keep-out zones: {error.Problem}"];
        }
    }

    private static ZoneSection Load(ZoneSection zone, ConfigurationFile file, ConfiguredFiles files)
    {
        Require.That(
            zone.MaxEirpDbm is null || file.Rf?.ElementPowerDbm is not null,
            "maxEirpDbm",
            "the array's power is not known; add rf.elementPowerDbm, or limit the zone with maxDb."
        );
        if (zone.HorizonFile is not { } path)
        {
            return zone;
        }

        Require.That(zone.Horizon is null, "horizonFile", "\"horizon\" gives the skyline already; remove one of the two.");
        return zone with { Horizon = files.Read(path, "horizonFile", HorizonFile.Read) };
    }

    private static IEnumerable<ZoneLevel> LoudestLevels(FrequencyBand band, BeamSolver solver, ImmutableArray<ChannelCodes> codes) =>
        new[] { band.MinHz, band.MiddleHz, band.MaxHz }
            .Distinct()
            .SelectMany(frequencyHz => solver.ZoneLevelsOf(codes, frequencyHz, SignalPath.Transmit))
            .GroupBy(level => level.Zone.Name)
            .Select(ofZone => ofZone.MaxBy(level => level.EirpDbm)!);

    private static string Breach(ZoneLevel level) =>
        Invariant($"Even the safe frame radiates {level.EirpDbm:0.0} dBm of EIRP into the keep-out zone \"{level.Zone.Name}\" ")
        + Invariant($"at {FrequencyText.Format(level.FrequencyHz)}, over its limit of {level.Zone.MaxEirpDbm:0.##} dBm. ")
        + "Give the links an rfEnablePin, or lower the power.";
}
