using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Measurements, one at a time and in the background, and the readings that they leave.</summary>
internal sealed class MeasurementOperations(
    ArrayController controller,
    SolverQueue queue,
    MeasurementPlanner planner,
    SimulatedInstruments simulated,
    InstrumentDesk desk,
    ReadingsStore readings,
    Journal journal,
    ChangeSignal changed,
    TimeProvider time
) : IAsyncDisposable
{
    private static readonly TimeSpan ShutdownPatience = TimeSpan.FromSeconds(2);

    private volatile MeasurementRun? _run;

    public MeasurementReport Report => _run?.Report ?? new MeasurementReport();

    /// <summary>Opens the simulated instruments, if they are not open.</summary>
    public SimulatedBench SimulatedBench => simulated.Bench;

    /// <summary>The array is touched only once the request is known to be sound and the instruments have answered.</summary>
    public async Task<MeasurementReport> StartAsync(Caller caller, MeasurementRequest request)
    {
        var lastRun = _run;
        var snapshot = controller.Snapshot;
        snapshot.RequireNotMeasuring();
        var choice = desk.Choose(request.Instrument, request.Positioner);
        var measurement = await queue.RunUntilSafeAsync(caller, Lane.Planning, cancellation =>
            Plan(request, choice, snapshot.Setup, cancellation)
        );

        // The last run has given up the array, but may still be putting its instrument's settings back.
        await (lastRun?.Ending.WaitAsync(caller.Left) ?? Task.CompletedTask);
        var instruments = await desk.LendAsync(choice, caller.Left);
        MeasurementRun run;
        try
        {
            var warnings = instruments.Positioner is { } positioner ? measurement.FitTo(positioner.Reach) : [];
            await instruments.ConnectReceiverAsync(caller.Left);
            var measurer = caller with { Source = $"{caller.Source}, measuring" };
            run = await controller.RunAsync(latch => Reserve(latch, measurer, snapshot.Setup, measurement, instruments, warnings));
        }
        catch
        {
            await instruments.DisposeAsync();
            throw;
        }

        var report = run.Report;
        _ = Task.Run(() => FinishAsync(caller, run), CancellationToken.None);
        return report;
    }

    /// <summary>Completes once the array is safe.</summary>
    public async Task<MeasurementReport> CancelAsync(Caller caller)
    {
        if (_run is { Report.Running: true } run)
        {
            journal.Record(caller.Source, "cancelled the measurement");
            await run.CancelAsync($"It was cancelled by {caller.Source}.");
        }

        return Report;
    }

    public Task<RunList> ListReadingsAsync() => queue.UseFilesAsync(readings.List);

    /// <summary>A run's file, or its lines from a reading on.</summary>
    public Task<string> GetReadingsAsync(string id, int from) => queue.UseFilesAsync(() => readings.Get(id).ToText(from));

    public async Task DeleteReadingsAsync(Caller caller, string id)
    {
        if (Report is { Running: true } report && (report.Run == id || report.Runs?.Contains(id) == true))
        {
            throw new ConflictException("That run is still being measured.");
        }

        await queue.UseFilesAsync(() => readings.Delete(id));
        journal.Record(caller.Source, $"deleted run {Spelling.Quoted(id)}");
    }

    /// <summary>Gives a run that the shutdown has ended a moment to put its instrument's settings back.</summary>
    public async ValueTask DisposeAsync() => await Task.WhenAny(_run?.Ending ?? Task.CompletedTask, Task.Delay(ShutdownPatience));

    private IMeasurement Plan(MeasurementRequest request, InstrumentChoice choice, ArraySetup setup, CancellationToken cancellation)
    {
        if (request.Pattern is { Probe: null } cut)
        {
            // Only where the probe moves. A beam that is swept past a fixed one goes without nulls.
            request = request with { Pattern = cut with { Command = setup.WithStandingNulls(cut.Command) } };
        }

        var measurement = planner.Plan(request, setup.Solver, choice, cancellation);
        Require.That(
            !measurement.NeedsPhase || choice.MeasuresPhase,
            "instrument",
            request.Survey is not null
                ? SurveyPlanner.PowerMeterRefusal
                : "it measures no phase; use the powerOnly method, or a network analyser."
        );
        Require.That(
            request.Locate?.SimulatedSource is null || (choice.Simulated is not null && request.Positioner is null),
            "locate.simulatedSource",
            "this is for the simulated bench; remove it."
        );
        measurement.FitToInstrument(choice.MeasuresPhase);
        return measurement;
    }

    private MeasurementRun Reserve(
        ArrayLatch latch,
        Caller caller,
        ArraySetup setup,
        IMeasurement measurement,
        Instruments instruments,
        IReadOnlyList<string> warnings
    )
    {
        var reservation = latch.Reserve(caller, setup, measurement.BuildsOnSequence);
        journal.Record(caller.Source, "started a measurement");
        var bench = new Bench(controller, queue, reservation, setup.Solver, instruments);
        var run = new MeasurementRun((_run?.Id ?? 0) + 1, measurement, reservation, bench, instruments, time) { Warnings = warnings };
        _run = run;
        return run;
    }

    private async Task FinishAsync(Caller caller, MeasurementRun run)
    {
        await run.RunAsync(controller, (reservation, kept) => KeepAsync(caller, reservation, kept));
        changed.Notify();
    }

    private async Task KeepAsync(Caller caller, Reservation reservation, KeptBeam kept)
    {
        var pass = await queue.RunAsync(
            Lane.Steering,
            cancellation => ZonePass.Check(controller.Snapshot.Setup.Solver, kept.Beam, cancellation),
            reservation.Ending
        );
        await controller.RunAsync(latch =>
        {
            var sequence = latch.ReleaseWithBeam(caller, reservation, kept.Beam, pass);
            journal.Record(caller.Source, $"frame {sequence}, {JournalText.Of(kept.Beam.Command)}, {kept.Note}");
        });
    }
}
