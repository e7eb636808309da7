using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Measuring;

/// <summary>One measurement, from its reservation to its last report. The array ends safe, unless it finishes with a beam to keep.</summary>
internal sealed class MeasurementRun(
    int id,
    IMeasurement measurement,
    Reservation reservation,
    Bench bench,
    Instruments instruments,
    TimeProvider time
)
{
    private const int ReadingsForEstimate = 3;

    private readonly long _startedAt = time.GetTimestamp();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile MeasurementReport? _final;

    public int Id => id;

    /// <summary>From the planning.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Completes once the array is given up, and the instruments are as they were.</summary>
    public Task Ending => _ended.Task;

    public MeasurementReport Report => _final ?? measurement.Describe(Progress());

    public Task CancelAsync(string reason)
    {
        reservation.End(reason);
        return Ending;
    }

    /// <summary>Never throws. It closes the instruments. <paramref name="keep"/> ends the reservation with a beam on.</summary>
    public async Task RunAsync(ArrayController controller, Func<Reservation, KeptBeam, Task> keep)
    {
        var failure = await FailureOf(() => measurement.RunAsync(bench));
        var kept = failure is null ? measurement.Kept : null;
        if (kept is not null)
        {
            // The instruments go first, so that a cancel ends safe for as long as the report says that it runs.
            failure = await FailureOf(async () =>
            {
                await instruments.DisposeAsync();
                await keep(reservation, kept);
            });
        }

        var releaseFault = await ReleaseAsync(controller);
        if (kept is null)
        {
            await instruments.DisposeAsync();
        }

        // Only now is the reason known: a "safe" interrupts the run before it has ended the reservation, and the release waits behind it.
        var final = Ended(failure);
        _final = releaseFault is null ? final : final with { Outcome = MeasurementOutcome.Failed, Reason = final.Reason ?? releaseFault };
        _ended.SetResult();
    }

    /// <summary>Gives null, or why it stopped.</summary>
    private static async Task<string?> FailureOf(Func<Task> step)
    {
        try
        {
            await step();
            return null;
        }
        catch (Exception error)
        {
            return error.Message;
        }
    }

    /// <summary>Gives null, or why the array may not be safe.</summary>
    private async Task<string?> ReleaseAsync(ArrayController controller)
    {
        try
        {
            await controller.ReleaseAsync(reservation);
            return null;
        }
        catch (HardwareFaultException error)
        {
            return error.Message;
        }
        catch (ConflictException)
        {
            // The service is shutting down, which goes safe by itself.
            return null;
        }
    }

    private MeasurementReport Ended(string? failure)
    {
        var report = Progress() with { Running = false, SecondsLeft = null };
        if (failure is null)
        {
            return measurement.Describe(report with { Outcome = MeasurementOutcome.Finished, Done = report.Total });
        }

        var outcome = reservation.Reason is null ? MeasurementOutcome.Failed : MeasurementOutcome.Cancelled;
        return measurement.Describe(report with { Outcome = outcome, Reason = reservation.Reason ?? failure });
    }

    private MeasurementReport Progress()
    {
        var taken = bench.ReadingsTaken;
        var done = measurement.AlreadyDone + taken;
        var secondsEach = time.GetElapsedTime(_startedAt).TotalSeconds / taken;
        string[] warnings = [.. Warnings, .. instruments.Warnings];
        return new MeasurementReport
        {
            Id = id,
            Kind = measurement.Kind,
            Running = true,
            Done = done,
            Total = measurement.Total,
            Warnings = warnings.Length == 0 ? null : warnings,
            SecondsLeft = taken < ReadingsForEstimate ? null : Math.Round(secondsEach * (measurement.Total - done), 1),
        };
    }
}
