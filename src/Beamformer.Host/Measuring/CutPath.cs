using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;
using Beamformer.Hardware.Instruments.Positioning;
using static System.FormattableString;

namespace Beamformer.Host.Measuring;

/// <summary>The directions of a cut, as offsets from its centre.</summary>
internal sealed record CutPath(PatternCut Cut, Direction Centre, Mounting Mounting, double[] OffsetsDeg)
{
    public static CutPath Of(PatternRequest request, Direction centre, Mounting mounting)
    {
        var spanDeg = Require.InRange(request.SpanDeg ?? 360, 1, 360, "spanDeg");
        var steps = (int)(spanDeg / 2 / Require.InRange(request.StepDeg, 0.05, 90, "stepDeg"));
        double[] offsetsDeg = [.. Enumerable.Range(-steps, (2 * steps) + 1).Select(step => step * request.StepDeg)];
        return new CutPath(request.Cut ?? PatternCut.Theta, centre, mounting, offsetsDeg);
    }

    public Direction At(double offsetDeg)
    {
        if (Cut != PatternCut.Azimuth)
        {
            return Centre.Moved(offsetDeg, Cut == PatternCut.Theta ? 0 : 90);
        }

        var (azimuthDeg, elevationDeg) = Mounting.ToAzimuthElevation(Centre);
        return Mounting.ToDirection(azimuthDeg + offsetDeg, elevationDeg);
    }

    /// <summary>What the request left open is chosen to suit the positioner. What it asked for and cannot have is refused.</summary>
    public (CutPath Path, string[] Warnings) Within(Reach reach, PatternRequest request)
    {
        var (path, warnings) = OnTurntable(reach, request);
        var reached = path.OffsetsDeg.Where(offsetDeg => reach.Covers(path.At(offsetDeg))).ToArray();
        if (reached.Length == path.OffsetsDeg.Length)
        {
            return (path, warnings);
        }

        var problem =
            $"the positioner reaches {path.Describe(reached)} of this {JsonFormat.NameOf(path.Cut)} cut, since its limits are {reach.Limits}";
        Require.That(
            reached.Length > 2 || (reached.Length > 0 && request.SpanDeg is not null),
            "cut",
            $"{problem}; aim the beam within them, or choose another cut, such as azimuth for a turntable."
        );
        Require.That(
            request.SpanDeg is null,
            "spanDeg",
            $"{problem}; narrow the span, or leave it out to measure all that can be reached."
        );
        return (path with { OffsetsDeg = reached }, [.. warnings, $"The cut is incomplete: {problem}."]);
    }

    private (CutPath Path, string[] Warnings) OnTurntable(Reach reach, PatternRequest request)
    {
        if (reach.OnlyElevationDeg is not { } probeElevationDeg || request.Cut is not (null or PatternCut.Azimuth))
        {
            return (this, []);
        }

        var (azimuthDeg, elevationDeg) = Mounting.ToAzimuthElevation(Centre);
        string[] warnings =
            Math.Abs(elevationDeg - probeElevationDeg) < 1
                ? []
                :
                [
                    Invariant(
                        $"The cut is at the probe's elevation of {probeElevationDeg:0.#}°, and the beam is aimed at {elevationDeg:0.#}°."
                    ),
                ];
        return (this with { Cut = PatternCut.Azimuth, Centre = Mounting.ToDirection(azimuthDeg, probeElevationDeg) }, warnings);
    }

    /// <summary>As ranges, such as "only -150° to 30°".</summary>
    private string Describe(double[] reached)
    {
        var isReached = Array.ConvertAll(OffsetsDeg, reached.ToHashSet().Contains);
        var starts = OffsetsDeg.Where((_, index) => isReached[index] && !isReached.ElementAtOrDefault(index - 1));
        var ends = OffsetsDeg.Where((_, index) => isReached[index] && !isReached.ElementAtOrDefault(index + 1));
        var ranges = starts.Zip(ends, (from, to) => from == to ? Invariant($"{from:0.##}°") : Invariant($"{from:0.##}° to {to:0.##}°"));
        return reached.Length == 0 ? "none" : $"only {string.Join(" and ", ranges)}";
    }
}
