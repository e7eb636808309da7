using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>Computes a scan's steps without sending them, to find those that are blocked or whose weights vanish. It also warms the steerer up.</summary>
internal static class Rehearsal
{
    private const int FewestSteps = 64;
    private const int MaxWarnings = 8;

    // The rest of the allowance is for a sample of the steps that were not reached in this.
    private const double FirstShare = 0.75;

    // Elements × terms, which comes to about a second.
    private const double WorkBudget = 1e9;

    /// <summary>Returns the warnings. With <paramref name="kept"/>, every step is tried while there is time, and goes there.</summary>
    public static IReadOnlyList<string> Run(
        IScanSteps steps,
        string kind,
        StepMaker maker,
        KeptSteps? kept,
        TrialClock clock,
        CancellationToken cancellation
    )
    {
        var solver = maker.Solver;
        var warnings = steps.Corners.Distinct().SelectMany(index => Trying(index, WarningsOf)).Distinct().Take(MaxWarnings).ToList();
        var command = steps[0].Command;
        var mayVanish = command.Beams is not [{ Kind: BeamKind.Pencil }];
        var wanted = Math.Min(
            steps.Count,
            steps is ListedSteps || kept is not null ? long.MaxValue
                : mayVanish && !GeneralSynthesis.IsNeeded(solver.For(command.Path), command) ? Affordable(command, solver.Array.Count)
                : FewestSteps
        );
        var codes = new ChannelCodes[solver.Array.Count];
        clock.Start();
        var tried = 0L;
        var blanked = 0L;
        var untried = TryEvenly(first: 0, wanted, FirstShare);
        if (tried < wanted)
        {
            TryEvenly(untried, Math.Min(FewestSteps, steps.Count - untried), allowanceShare: 1);
        }

        foreach (var corner in tried < steps.Count ? steps.Corners.Distinct() : [])
        {
            Trying(corner, Make);
        }

        if (blanked == tried)
        {
            warnings.Add($"All {tried} steps that were tried beforehand are blocked, and will be blanked.");
        }

        var mayBeRefused = maker.Refuses && (command.Nulls?.Count > 0 || solver.GateOf(command.Path).Zones.Count > 0);
        if (mayBeRefused && tried < steps.Count)
        {
            foreach (var index in SuspectSteps.Of(steps, maker, cancellation))
            {
                Trying(index, Make);
            }
        }

        if ((command.Beams.Count > 1 || mayBeRefused || steps is ListedSteps) && tried < steps.Count)
        {
            warnings.Add($"Only {tried} of the {steps.Count} steps were tried beforehand. If another cannot be made, the scan ends there.");
        }

        return warnings;

        // Tries a sample of the steps from one on, and gives the index after the last that there was time for.
        long TryEvenly(long first, long count, double allowanceShare)
        {
            var next = first;
            for (var trial = 0L; trial < count && (trial == 0 || !clock.HasUsed(allowanceShare)); trial++)
            {
                var index = first + (trial * (steps.Count - first) / count);
                var begunAt = clock.BeginStep();
                var result = Trying(index, Make);
                clock.EndStep(begunAt);
                kept?.Keep(index, codes, result);
                tried++;
                blanked += result.Blockage is { IsBlank: true } ? 1 : 0;
                next = index + 1;
            }

            return next;
        }

        StepResult Make(ScanStep step) => maker.Make(step, codes, cancellation);

        IEnumerable<string> WarningsOf(ScanStep step)
        {
            try
            {
                return solver.SolveCancellably(step.ToCommand(), cancellation).Warnings;
            }
            catch (InvalidInputException error) when (error.Obstacle is not null)
            {
                // The trials deal with it, and so a refusal names the earliest step.
                return [];
            }
        }

        T Trying<T>(long index, Func<ScanStep, T> use)
        {
            cancellation.ThrowIfCancellationRequested();
            var step = steps[index];
            try
            {
                return use(step);
            }
            catch (InvalidInputException error)
            {
                throw Refusal(error, steps, kind, index);
            }
        }
    }

    private static InvalidInputException Refusal(InvalidInputException error, IScanSteps steps, string kind, long index)
    {
        var step = steps[index];
        var pointings = Enumerable
            .Range(0, step.Command.Beams.Count)
            .Where(beam => beam == 0 || step.Track?.MovedBeams.Contains(beam) == true);
        var at = $"{string.Join(" and ", pointings.Select(step.PointingOf))}, {FrequencyText.Format(step.FrequencyHz)}";
        var problem = error.Problem;
        if (error.Obstacle is { } obstacle)
        {
            var choices = obstacle.Zone is null ? "blank or dropNull" : "blank";
            problem =
                $"the beam is blocked by {Blockage.CauseOf(obstacle, step.Command)}: {problem} "
                + $"To scan past it, set whenBlocked (--when-blocked) to {choices}.";
        }

        // A standing null has no place in what was sent.
        var isStanding = error.Obstacle?.Null is { } blocking && step.Command.Nulls![blocking].Standing is not null;
        var place = $"{(steps is ListedSteps ? $"steps[{index}]" : $"{kind}.command")}.{(isStanding ? "" : error.Place)}".TrimEnd('.');
        var namesStep = steps is not ListedSteps || error.Obstacle is not null;
        return new InvalidInputException(place, namesStep ? $"at step {index} ({at}), {problem}" : problem) { Obstacle = error.Obstacle };
    }

    private static long Affordable(BeamCommand command, int elements)
    {
        var terms = command.Beams.Sum(beam => 20.0 + (beam.Order ?? beam.L ?? 0) + (beam.Coefficients?.Count ?? 0));
        var heldSamples = command.HoldLevel is null ? 1 : 16;
        return (long)Math.Clamp(WorkBudget / (elements * terms * heldSamples), FewestSteps, ScanRequest.MaxListLength);
    }
}
