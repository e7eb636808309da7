using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>Computes a scan's steps without sending them, to find those whose weights vanish. It also warms the steerer up.</summary>
internal static class Rehearsal
{
    private const int FewestSteps = 64;
    private const int MaxWarnings = 8;

    // Elements × terms, which comes to about a second.
    private const double WorkBudget = 1e9;

    /// <summary>Returns the warnings. With <paramref name="kept"/>, every step is tried, and its codes go there.</summary>
    public static IReadOnlyList<string> Run(
        IScanSteps steps,
        string kind,
        BeamSolver solver,
        Steerer steerer,
        ChannelCodes[]? kept,
        CancellationToken cancellation
    )
    {
        var warnings = steps
            .Corners.Distinct()
            .SelectMany(index => Trying(index, step => solver.SolveCancellably(step.ToCommand(), cancellation)).Warnings)
            .Distinct()
            .Take(MaxWarnings)
            .ToList();
        var command = steps[0].Command;
        var mayVanish = command.Beams is not [{ Kind: BeamKind.Pencil }];
        var tried = Math.Min(
            steps.Count,
            steps is ListedSteps || kept is not null ? long.MaxValue
                : mayVanish && !GeneralSynthesis.IsNeeded(solver.For(command.Path), command) ? Affordable(command, solver.Array.Count)
                : FewestSteps
        );
        var codes = new ChannelCodes[solver.Array.Count];
        for (var trial = 0L; trial < tried; trial++)
        {
            Trying(trial * steps.Count / tried, step =>
            {
                step.Steer(steerer, codes);
                return codes;
            });
            if (kept is not null)
            {
                codes.CopyTo(kept, trial * codes.Length);
            }
        }

        if ((command.Beams.Count > 1 || command.Nulls?.Count > 0) && tried < steps.Count)
        {
            warnings.Add($"Only {tried} of the {steps.Count} steps were tried beforehand. If another cannot be made, the scan ends there.");
        }

        return warnings;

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
                var at = $"{step.Pointing ?? Pointing.Of(step.Command.Beams[0])}, {FrequencyText.Format(step.FrequencyHz)}";
                throw steps is ListedSteps
                    ? new InvalidInputException($"steps[{index}].{error.Place}".TrimEnd('.'), error.Problem)
                    : new InvalidInputException($"{kind}.command.{error.Place}".TrimEnd('.'), $"at step {index} ({at}), {error.Problem}");
            }
        }
    }

    private static long Affordable(BeamCommand command, int elements)
    {
        var terms = command.Beams.Sum(beam => 20.0 + (beam.Order ?? beam.L ?? 0) + (beam.Coefficients?.Count ?? 0));
        var heldSamples = command.HoldLevel is null ? 1 : 16;
        return (long)Math.Clamp(WorkBudget / (elements * terms * heldSamples), FewestSteps, ScanRequest.MaxListLength);
    }
}
