using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Configuration;

/// <summary>What makes a list of standing nulls valid, whatever the beam.</summary>
internal static class StandingNullRules
{
    /// <summary>The other half of a beam's nulls is left for its command.</summary>
    public const int MaxCount = Limits.MaxNulls / 2;

    public const int MaxNameLength = 60;

    /// <summary>A name is one segment of a URL, so it has nothing that a URL would read otherwise.</summary>
    public static void CheckName(string name, string place) =>
        Require.That(
            name.Length <= MaxNameLength
                && name == name.Trim()
                && name.Trim('.').Length > 0
                && !name.Any(letter => char.IsControl(letter) || letter is '/' or '\\' or '%'),
            place,
            $"{Spelling.Quoted(name)} cannot name a standing null; use 1 to {MaxNameLength} printable characters, "
                + "with no slash or % and no blank at either end."
        );

    public static void CheckCount(int count) =>
        Require.That(count <= MaxCount, "", $"that makes {count} standing nulls, and there may be {MaxCount}; remove some.");

    public static void CheckNull(PatternNull wanted, double maxBandwidthHz)
    {
        Require.That(
            wanted
                is { ThetaDeg: not null, PhiDeg: not null, AzimuthDeg: null, ElevationDeg: null }
                    or { ThetaDeg: null, PhiDeg: null, AzimuthDeg: not null, ElevationDeg: not null },
            "",
            "a standing null needs one whole direction; give theta and phi, or azimuth and elevation."
        );
        Require.InRange(wanted.ThetaDeg ?? 0, 0, 180, "thetaDeg");
        Require.Finite(wanted.PhiDeg ?? 0, "phiDeg");
        Require.Finite(wanted.AzimuthDeg ?? 0, "azimuthDeg");
        Require.InRange(wanted.ElevationDeg ?? 0, -90, 90, "elevationDeg");
        Require.InRange(wanted.WidthDeg ?? 0, 0, 180, "widthDeg");
        Require.InRange(wanted.BandwidthHz ?? 0, 0, maxBandwidthHz, "bandwidthHz");
    }

    public static void Check(IReadOnlyList<PatternNull> nulls)
    {
        CheckCount(nulls.Count);
        var names = new HashSet<string>();
        foreach (var (index, standing) in nulls.Index())
        {
            InvalidInputException.Within($"nulls[{index}]", () =>
            {
                var name = standing.Standing ?? "";
                CheckName(name, "standing");
                Require.That(names.Add(name), "standing", $"another null is called {Spelling.Quoted(name)}; give each its own name.");
                CheckNull(standing, maxBandwidthHz: double.MaxValue);
            });
        }
    }
}
