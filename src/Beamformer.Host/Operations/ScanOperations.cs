using System.Collections.Concurrent;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

internal sealed class ScanOperations(ArrayController controller, LiveSetup live, SolverQueue queue, Journal journal, TimeProvider time)
{
    // Those of the scans that are still being checked.
    private readonly ConcurrentDictionary<CancellationTokenSource, Caller> _planning = [];

    public ScanReport Report => controller.Scan?.Report ?? new ScanReport();

    /// <summary>
    /// Checks a scan whole, so that a refusal leaves a running one alone. Completes once it has stepped, or is waiting to.
    /// </summary>
    public async Task<ScanReport> StartAsync(Caller caller, ScanRequest request)
    {
        var plan = await PlanAsync(caller, request);
        var run = await HandOverAsync(caller, plan);
        await run.Started;
        return run.Report;
    }

    /// <summary>Leaves the present step latched, and ends any scan that is still being checked.</summary>
    public async Task<ScanReport> StopAsync(Caller caller)
    {
        await Task.WhenAll(_planning.Keys.Select(source => source.CancelAsync()));
        return await controller.RunAsync(latch =>
        {
            latch.StopScan($"It was stopped by {caller.Source}.");
            journal.Record(caller.Source, "stopped the scan");
            return latch.Scan?.Report ?? new ScanReport();
        });
    }

    /// <summary>The latest scan's log as CSV, in pieces. With <paramref name="id"/>, only if it is that scan's.</summary>
    public IEnumerable<string> Log(long from, long? id)
    {
        Require.That(from >= 0, "from", "steps count from 0; use 0 or more.");
        var run = controller.Snapshot.Scan ?? throw new NotFoundException("No scan has run since the service started.");
        if (id is not null && id != run.Id)
        {
            throw new ConflictException($"Only the log of the latest scan is kept, and that is scan {run.Id}.");
        }

        return ScanLogCsv.Pieces(run, from);
    }

    /// <summary>Stands in for an edge of the trigger pin. Like one, it does nothing unless a scan is waiting for it.</summary>
    public Task TriggerAsync(Caller caller) =>
        controller.RunAsync(latch =>
        {
            caller.RequireNotVoid();
            latch.Scan?.OnTrigger();
            return true;
        });

    /// <summary>Gives the simulated trigger pin an edge. That can step only a scan which is armed already, so it needs no caller.</summary>
    public void TriggerSimulator()
    {
        if (controller.Simulator?.Trigger() != true)
        {
            throw new NotFoundException("No simulated link has a \"triggerPin\"; add one in the configuration.");
        }
    }

    private async Task<ScanPlan> PlanAsync(Caller caller, ScanRequest request)
    {
        // It has no timer, so it holds nothing, and a stop may still cancel it after the end.
        var stopped = new CancellationTokenSource();
        _planning[stopped] = caller;
        try
        {
            return await queue.RunUntilSafeAsync(caller, Lane.Planning, cancellation =>
            {
                using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopped.Token);
                return new ScanPlan(request, live.Current, controller.Links, time, either.Token);
            });
        }
        catch (OperationCanceledException) when (stopped.IsCancellationRequested)
        {
            throw new ConflictException("The scan was stopped while it was being prepared.");
        }
        finally
        {
            _planning.TryRemove(stopped, out _);
        }
    }

    private async Task<ScanRun> HandOverAsync(Caller caller, ScanPlan plan)
    {
        var what = $"{plan.Kind} of {plan.Steps.Count} steps every {plan.DwellUs} µs, from {JournalText.Of(plan.StepAt(0).ToCommand())}";
        what += plan.WhenBlocked == WhenBlocked.Refuse ? "" : $"; when blocked: {JsonFormat.NameOf(plan.WhenBlocked)}";
        var steps = new StepProducer(plan);
        try
        {
            return await controller.RunAsync(latch =>
            {
                var run = latch.StartScan(caller, steps);
                journal.Record(caller.Source, $"scan {run.Id}, {what}");
                return run;
            });
        }
        catch
        {
            steps.Stop();
            throw;
        }
    }
}
