using Beamformer.Dsp;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Host.Control.Scans;

/// <summary>Finds, from their directions alone, the steps of a long scan that are most likely to be blocked.</summary>
internal static class SuspectSteps
{
    // Steps × beams × obstacles, which comes to a fraction of a second.
    private const long LookBudget = 200_000;

    /// <summary>For each zone the first step that aims into it, and for each null the step that comes nearest.</summary>
    public static IEnumerable<long> Of(IScanSteps steps, StepMaker maker, CancellationToken cancellation)
    {
        var command = steps[0].Command;
        var mounting = maker.Solver.Array.Mounting;
        var zones = maker.Solver.GateOf(command.Path).Zones;
        var nulls = command.Nulls ?? [];
        var looks = Math.Min(steps.Count, LookBudget / (command.Beams.Count * Math.Max(1, zones.Count + nulls.Count)));
        var indices = Enumerable.Range(0, (int)looks).Cancellable(cancellation).Select(look => look * steps.Count / looks);

        var inZones = zones
            .Select(zone => new ZoneShape(zone, mounting))
            .SelectMany(shape => indices.Where(index => AimsInto(steps[index], shape, mounting)).Take(1));
        return inZones.Concat(nulls.Select(wanted => indices.MinBy(index => maker.GapDeg(steps[index], wanted))));
    }

    private static bool AimsInto(ScanStep step, ZoneShape shape, Mounting mounting)
    {
        for (var beam = 0; beam < step.Command.Beams.Count; beam++)
        {
            if (shape.Contains(step.PointingOf(beam).Aim.ToDirection(mounting)))
            {
                return true;
            }
        }

        return false;
    }
}
