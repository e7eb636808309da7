using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Measuring;

/// <summary>One measurement, from its reservation to its last report. However it ends, the array ends safe.</summary>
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

    /// <summary>Completes once the array is safe, and the instruments are as they were.</summary>
    public Task Ending => _ended.Task;

    public MeasurementReport Report => _final ?? Progress();

    public Task CancelAsync(string reason)
    {
        reservation.End(reason);
        return Ending;
    }

    /// <summary>Never throws. It closes the instruments.</summary>
    public async Task RunAsync(ArrayController controller)
    {
        var failure = await MeasureAsync();
        var releaseFault = await ReleaseAsync(controller);
        await instruments.DisposeAsync();

        // Only now is the reason known: a "safe" interrupts the run before it has ended the reservation, and the release waits behind it.
        var final = Ended(failure);
        _final = releaseFault is null ? final : final with { Outcome = MeasurementOutcome.Failed, Reason = final.Reason ?? releaseFault };
        _ended.SetResult();
    }

    /// <summary>Gives null, or why it stopped.</summary>
    private async Task<string?> MeasureAsync()
    {
        try
        {
            await measurement.RunAsync(bench);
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
            return report with { Outcome = MeasurementOutcome.Finished, Done = report.Total };
        }

        var outcome = reservation.Reason is null ? MeasurementOutcome.Failed : MeasurementOutcome.Cancelled;
        return report with { Outcome = outcome, Reason = reservation.Reason ?? failure };
    }

    private MeasurementReport Progress()
    {
        var taken = bench.ReadingsTaken;
        var done = measurement.AlreadyDone + taken;
        var secondsEach = time.GetElapsedTime(_startedAt).TotalSeconds / taken;
        string[] warnings = [.. Warnings, .. instruments.Warnings];
        return measurement.Describe(
            new MeasurementReport
            {
                Id = id,
                Kind = measurement.Kind,
                Running = true,
                Done = done,
                Total = measurement.Total,
                Warnings = warnings.Length == 0 ? null : warnings,
                SecondsLeft = taken < ReadingsForEstimate ? null : Math.Round(secondsEach * (measurement.Total - done), 1),
            }
        );
    }
}
