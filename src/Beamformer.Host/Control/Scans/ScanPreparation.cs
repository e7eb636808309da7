using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>Has the solver plan for each of a scan's frequencies before the start, so that no step stops for it.</summary>
internal static class ScanPreparation
{
    // More than a solver ever keeps.
    private const int MostPlans = 4096;

    /// <summary>False if they need more than the solver keeps at once. A lone frequency is left to the rehearsal.</summary>
    public static bool TryPrepare(IScanSteps steps, BeamSolver solver, CancellationToken cancellation)
    {
        if (steps.FrequencyPeriod > ScanRequest.MaxListLength)
        {
            return false;
        }

        var period = Enumerable.Range(0, (int)steps.FrequencyPeriod).Cancellable(cancellation).Select(index => steps[index]);
        if (period.All(step => step.FrequencyHz == steps[0].FrequencyHz))
        {
            return true;
        }

        var plans = period.Select(step => (Step: step, Form: FormOf(step.Command))).DistinctBy(plan => (plan.Form, plan.Step.FrequencyHz));
        var forms = plans.Take(MostPlans + 1).ToLookup(plan => plan.Form, plan => plan.Step);
        if (forms.Sum(form => form.Count()) > MostPlans || !forms.All(TryPrepareForm))
        {
            return false;
        }

        // Each form fits by itself, but a later one may have pushed an earlier one out.
        var made = PlansMade();
        return forms.Count == 1 || forms.All(form => TryPrepareForm(form) && PlansMade() == made);

        long PlansMade() => solver.For(SignalPath.Transmit).PlansMade + solver.For(SignalPath.Receive).PlansMade;

        bool TryPrepareForm(IEnumerable<ScanStep> form)
        {
            try
            {
                solver.Prepare(form.First().Command, form.Select(step => step.FrequencyHz), cancellation);
                return true;
            }
            catch (InvalidInputException error)
            {
                // The rehearsal meets any other fault too, and names its step.
                return error.Place != "frequenciesHz";
            }
        }
    }

    /// <summary>What a plan depends on besides the frequency. Directions and levels play no part in it.</summary>
    private static Form FormOf(BeamCommand command)
    {
        var beams = new HashCode();
        foreach (var beam in command.Beams)
        {
            beams.Add((beam.Kind, beam.Order, beam.Taper, beam.L));
        }

        return new Form(
            command.Path,
            command.Compensation,
            command.Polarization,
            command.HoldLevel,
            command.BandwidthHz,
            beams.ToHashCode()
        );
    }

    private readonly record struct Form(
        SignalPath Path,
        Compensation Compensation,
        Polarization? Polarization,
        FrequencyBand? HoldLevel,
        double? BandwidthHz,
        int BeamsHash
    );
}
