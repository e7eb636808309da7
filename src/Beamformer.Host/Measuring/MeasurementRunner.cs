using System.Diagnostics;
using Beamformer.Dsp;
using Beamformer.Hardware;
using Beamformer.Hardware.Instruments;
using Beamformer.Host.Control;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>Runs one measurement at a time, in the background. However it ends, the array ends safe.</summary>
internal sealed class MeasurementRunner(ArrayController controller, ReadingsStore store, SimulatedInstruments simulated)
{
    private volatile Job? _job;
    private int _started;

    public MeasurementReport Report => _job?.Report ?? new MeasurementReport();

    /// <summary>The array is touched only once the request is known to be sound and the instruments have answered.</summary>
    public async Task<MeasurementReport> StartAsync(MeasurementRequest request, string source, CancellationToken cancellation)
    {
        var epoch = controller.Epoch;
        controller.RequireUnreserved();
        var (url, bench) = simulated.Resolve(request.Instrument);
        Check("instrument", () => Receivers.Validate(url));
        if (request.Positioner is { } positionerUrl)
        {
            Check("positioner", () => Positioner.Validate(positionerUrl));
        }

        var measurement = Plan(request, canMoveProbe: bench is not null || request.Positioner is not null);
        Require.That(
            measurement is not CalibrationMeasurement { NeedsPhase: true } || Receivers.MeasuresPhase(url),
            "instrument",
            "it measures no phase; use the powerOnly method, or a network analyser."
        );
        Require.That(
            request.Locate?.SimulatedSource is null || (bench is not null && request.Positioner is null),
            "locate.simulatedSource",
            "this is for the simulated bench; remove it."
        );

        IReceiver? receiver = null;
        Positioner? positioner = null;
        try
        {
            receiver = await Receivers.ConnectAsync(url, cancellation);
            positioner = request.Positioner is null ? null : await Positioner.ConnectAsync(request.Positioner, cancellation);
            var reservation = await controller.ReserveAsync($"{source}, measuring", epoch);
            var job = _job = new Job(
                Interlocked.Increment(ref _started),
                measurement,
                reservation,
                new Bench(controller, reservation, receiver, positioner, bench)
            );
            IDisposable?[] owned = [receiver, positioner];
            (receiver, positioner) = (null, null);
            job.Completion = Task.Run(() => RunAsync(job, owned), CancellationToken.None);
            return job.Report;
        }
        finally
        {
            receiver?.Dispose();
            positioner?.Dispose();
        }
    }

    /// <summary>Completes once the array is safe.</summary>
    public async Task<MeasurementReport> CancelAsync(string source)
    {
        if (_job is { Final: null } job)
        {
            job.Reservation.End($"It was cancelled by {source}.");
            await job.Completion;
        }

        return Report;
    }

    private static void Check(string place, Action check) => InvalidInputException.Within(place, () =>
        {
            check();
            return place;
        });

    private IMeasurement Plan(MeasurementRequest request, bool canMoveProbe)
    {
        var solver = controller.Setup.Solver;
        return (request.Calibration, request.Resume, request.Pattern, request.Locate) switch
        {
            ({ } settings, null, null, null) => InvalidInputException.Within("calibration", () =>
                CalibrationMeasurement.Start(store, solver, settings)
            ),
            (null, { } resume, null, null) => InvalidInputException.Within("resume", () =>
                CalibrationMeasurement.Resume(store, solver, resume)
            ),
            (null, null, { } pattern, null) => InvalidInputException.Within("pattern", () =>
                new PatternMeasurement(solver, pattern, canMoveProbe)
            ),
            (null, null, null, { } locate) => InvalidInputException.Within("locate", () => new SourceSearch(solver, locate)),
            _ => throw new InvalidInputException("", "give exactly one of calibration, resume, pattern and locate."),
        };
    }

    private async Task RunAsync(Job job, IDisposable?[] owned)
    {
        Func<MeasurementReport, MeasurementReport> finish;
        string? releaseFault = null;
        try
        {
            var addResults = await job.Measurement.RunAsync(job.Bench);
            finish = report => addResults(report) with { Outcome = MeasurementOutcome.Finished, Done = report.Total };
        }
        catch (Exception error)
        {
            finish = report =>
                job.Reservation.Reason is { } reason
                    ? report with
                    {
                        Outcome = MeasurementOutcome.Cancelled,
                        Reason = reason,
                    }
                    : report with
                    {
                        Outcome = MeasurementOutcome.Failed,
                        Reason = error.Message,
                    };
        }

        try
        {
            await controller.ReleaseAsync(job.Reservation);
        }
        catch (Exception error) when (error is HardwareFaultException or ConflictException)
        {
            releaseFault = error.Message;
        }

        // Only now is the reason known: a "safe" interrupts the run before it has ended the reservation, and the release waits behind it.
        var final = finish(job.Report) with { Running = false, SecondsLeft = null };
        Array.ForEach(owned, instrument => instrument?.Dispose());
        job.Final = releaseFault is null
            ? final
            : final with
            {
                Outcome = MeasurementOutcome.Failed,
                Reason = final.Reason ?? releaseFault,
            };
        controller.Changed.Notify();
    }

    private sealed class Job(int id, IMeasurement measurement, Reservation reservation, Bench bench)
    {
        private readonly long _startedAt = Stopwatch.GetTimestamp();

        public IMeasurement Measurement => measurement;

        public Reservation Reservation => reservation;

        public Bench Bench => bench;

        public Task Completion { get; set; } = Task.CompletedTask;

        public MeasurementReport? Final { get; set; }

        public MeasurementReport Report => Final ?? Progress(bench.ReadingsTaken);

        private MeasurementReport Progress(int taken) =>
            new()
            {
                Id = id,
                Kind = measurement.Kind,
                Run = measurement.Run,
                Running = true,
                Done = measurement.AlreadyDone + taken,
                Total = measurement.Total,
                SecondsLeft =
                    taken < 3
                        ? null
                        : Math.Round(
                            Stopwatch.GetElapsedTime(_startedAt).TotalSeconds
                                / taken
                                * (measurement.Total - measurement.AlreadyDone - taken),
                            1
                        ),
            };
    }
}
