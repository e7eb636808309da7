using Beamformer.Dsp;
using Beamformer.Dsp.Calibration;
using Beamformer.Dsp.Geometry;
using Beamformer.Hardware.Instruments.Positioning;
using static System.FormattableString;

namespace Beamformer.Host.Measuring;

/// <summary>Probe positions, held against what a positioner can reach.</summary>
internal static class ProbeRoutes
{
    private const int CandidateSubdivisions = 4;
    private const int GapSubdivisions = 8;

    public static void RequireReached(this Reach reach, ProbePosition probe, string place)
    {
        var nearest = Rounded(reach.Nearest(probe.Direction));
        Require.That(
            reach.Covers(probe.Direction),
            place,
            Invariant($"the positioner cannot put the probe at {probe.ThetaDeg},{probe.PhiDeg}, since its limits are {reach.Limits}. ")
                + Invariant(
                    $"It does reach {nearest.ThetaDeg},{nearest.PhiDeg}, and `calibrate positions --positioner` suggests a whole set."
                )
        );
    }

    /// <summary>The usual suggestion if it can be reached, and otherwise the best among what can.</summary>
    public static ProbePosition[] Suggest(Reach? reach, AntennaArray array, double frequencyHz, int count, CancellationToken cancellation)
    {
        var usual = ProbePosition.SuggestCancellably(array, frequencyHz, [], count, cancellation);
        if (reach is null || usual.All(probe => reach.Covers(probe.Direction)))
        {
            return usual;
        }

        var candidates = GeodesicSphere.Directions(CandidateSubdivisions).Select(direction => OnWholeDegrees(reach, direction)).Distinct();
        return ProbePosition.Choose(array, frequencyHz, candidates, [], count, cancellation);
    }

    /// <summary>How far a direction can be from all that is reached, to within a few degrees.</summary>
    public static double WidestGapDeg(this Reach reach)
    {
        var directions = GeodesicSphere.Directions(GapSubdivisions);

        // A direction's own clamped pose need not be the nearest one, so each is held against them all.
        var reached = directions.Select(reach.Nearest).ToArray();
        return directions.Max(direction => reached.Min(direction.AngleToDeg));
    }

    /// <summary>The placing nearest to a direction that a pose of whole degrees gives.</summary>
    public static SurveyPlacing NearestPlacing(this Reach reach, Direction wanted)
    {
        // Finer than a rotator's command, so that the way back leads to the same whole degrees.
        const int Decimals = 4;
        var pose = reach.NearestWholePose(wanted);
        var direction = reach.DirectionAt(pose);
        return new SurveyPlacing(
            Math.Round(direction.ThetaDeg, Decimals),
            Math.Round(direction.PhiDeg, Decimals) % 360,
            TurnDeg: (Math.Round(reach.TurnDegAt(pose), Decimals) + 360) % 360
        );
    }

    /// <summary>The way from the first placing through all the others. Refuses one that no pose gives.</summary>
    public static double TravelDeg(this Reach reach, IEnumerable<SurveyPlacing> placings)
    {
        Pose? last = null;
        var travelDeg = 0.0;
        foreach (var placing in placings)
        {
            var pose = reach.PoseFor(placing.Direction, placing.TurnDeg, last ?? default)
                ?? throw new InvalidInputException(
                    "positioner",
                    Invariant($"it cannot give the survey's placing at {placing.ThetaDeg:0.##},{placing.PhiDeg:0.##}, with the array ")
                        + $"turned as planned. Its limits are {reach.Limits}. Use the mount and limits that the survey began with, or restart it."
                );
            travelDeg += last?.TravelToDeg(pose) ?? 0;
            last = pose;
        }

        return travelDeg;
    }

    /// <summary>Many rotators can stop nowhere else.</summary>
    private static ProbePosition OnWholeDegrees(Reach reach, Direction wanted)
    {
        var pose = reach.PoseFor(reach.Nearest(wanted), from: default).GetValueOrDefault();
        return Rounded(reach.DirectionAt(reach.Limits.Clamp(new Pose(Math.Round(pose.AzimuthDeg), Math.Round(pose.ElevationDeg)))));
    }

    private static ProbePosition Rounded(Direction direction) =>
        new(Math.Round(direction.ThetaDeg, 2), Math.Round(direction.PhiDeg, 2) % 360);
}
