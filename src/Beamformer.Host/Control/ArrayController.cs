using System.Diagnostics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;
using Beamformer.Host.Scans;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Control;

/// <summary>The one owner of the array. Every front door only makes a command and hands it here.</summary>
internal sealed partial class ArrayController : IHostedLifecycleService
{
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

    private readonly Func<ArrayHardware> _openHardware;
    private readonly ILogger _log;
    private readonly ControlThread _thread;
    private readonly TaskCompletionSource<ArrayHardware> _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile UpdateTiming? _timing;
    private volatile ScanRun? _scan;
    private long _earlierLateSteps;

    // A function, since a scan's steps become commands only when someone asks.
    private volatile Func<BeamCommand?> _lastCommand = () => null;
    private volatile Func<BeamCommand?>? _lastStep;

    public ArrayController(
        LiveSetup live,
        Func<ArrayHardware> openHardware,
        ChangeSignal changed,
        Journal journal,
        ILogger<ArrayController> log
    )
    {
        (Live, _openHardware, Changed, Journal, _log) = (live, openHardware, changed, journal, log);
        _thread = new ControlThread(changed.Notify, () => _scan?.Continue());
    }

    /// <summary>Raised on the control thread after each beam, so a handler must be quick.</summary>
    public event Action<UpdateTiming>? Timed;

    public Journal Journal { get; }

    /// <summary>Of all scans since the start.</summary>
    public long LateScanSteps => Volatile.Read(ref _earlierLateSteps) + ScanReport.LateSteps;

    public LiveSetup Live { get; }

    public ArraySetup Setup => Live.Current;

    /// <summary>Counts the times that the array was told to go safe. A command that began before the last one is void.</summary>
    public long Epoch => _thread.Epoch;

    public ChangeSignal Changed { get; }

    /// <summary>Completes once the array is open and safe.</summary>
    public Task Ready => _opened.Task;

    public Simulator? Simulator => Hardware.Simulator;

    public ArraySnapshot Snapshot => new(IsScanning, Hardware.Status, _timing);

    /// <summary>The running scan, or else the last one. Its steps do not raise <see cref="Changed"/>, so watchers set their own pace.</summary>
    public ScanRun? Scan => _scan;

    public bool IsScanning => _scan is { IsRunning: true };

    public ScanReport ScanReport => _scan?.Report ?? new ScanReport();

    /// <summary>The last command that was latched. It outlives the safe state, so that the beam can be brought back.</summary>
    public BeamCommand? LastCommand => _lastCommand();

    /// <summary>From the start of a scan until the next beam, so that an editor can tell a step from someone's command.</summary>
    public bool LastCommandIsStep => ReferenceEquals(_lastCommand, _lastStep);

    /// <summary>Why the array could not be made safe at shutdown.</summary>
    public string? ShutdownFault { get; private set; }

    private ArrayHardware Hardware => _opened.Task.GetAwaiter().GetResult();

    /// <summary>
    /// Solves on the caller's thread, so that a large beam cannot hold up "safe", and completes once the chips have latched.
    /// With <paramref name="ifActive"/>, it changes a beam but never turns one on.
    /// </summary>
    public Task<(long Sequence, BeamSolution Solution)> SteerAsync(BeamCommand command, string source, bool ifActive = false) =>
        SteerAsync(command, source, () =>
        {
            if (ifActive && Hardware.Status.State == ArrayState.Safe)
            {
                throw new ConflictException(
                    "The array has been made safe, so this change was not latched. Steer again to turn the beam on."
                );
            }
        });

    /// <summary>Changes the array, such as which elements are disabled, and solves the live beam again. Returns warnings.</summary>
    public async Task<IReadOnlyList<string>> ChangeSetupAsync(string source, Func<ArraySetup, ArraySetup> change)
    {
        RequireUnreserved();
        Live.Change(setup =>
        {
            var next = IsScanning ? throw new ConflictException("A scan is running. Stop it first.") : change(setup);
            Journal.Record(source, JournalText.OfChange(setup, next));
            return next;
        });
        try
        {
            // By way of the control thread, so that a beam which it is latching for the old array is seen.
            var snapshot = await _thread.Enqueue(_thread.Epoch, () => Snapshot);
            if (snapshot.Hardware.State != ArrayState.Active && !snapshot.IsScanning)
            {
                return [];
            }

            var command = (snapshot.Commanded?.Scan is null ? snapshot.Beam?.Command : LastCommand)
                ?? throw new InvalidInputException("", "no beam was latched, only bare weights or codes.");
            return (await SteerAsync(command, source, () => RequireSequence(snapshot.IsScanning ? null : snapshot.Hardware.Sequence)))
                .Solution
                .Warnings;
        }
        catch (InvalidInputException error)
        {
            await GoSafeAsync(source);
            return [$"The array has been made safe, since what it held cannot be solved again: {error.Message}"];
        }
        catch (ConflictException)
        {
            // Someone has steered or gone safe since, and that already had the change.
            return [];
        }
    }

    public Task<long> LatchCodesAsync(ChannelCodes[] codes, SignalPath path, long? ifSequence, string source) =>
        _thread.Enqueue(_thread.Epoch, () =>
        {
            RequireUnreserved();
            RequireSequence(ifSequence);
            StopScan($"Codes from {source} took its place.");
            var sequence = Hardware.Latch(codes, path, new Commanded(source, DateTimeOffset.UtcNow, null));
            Journal.Record(source, $"frame {sequence}, bare codes");
            return sequence;
        });

    /// <summary>
    /// Reads and checks a scan on the caller's thread, so that a refusal leaves a running one alone. A long scan takes a while to read,
    /// and a "safe" during that time cancels it too.
    /// </summary>
    public async Task<ScanReport> StartScanAsync(Func<Task<ScanRequest>> read, string source, CancellationToken cancellation)
    {
        var epoch = _thread.Epoch;
        var plan = new ScanPlan(await read(), Setup, Hardware, cancellation);
        var started = await _thread.Enqueue(epoch, () =>
        {
            RequireUnreserved();
            if (plan.Solver != Setup.Solver)
            {
                throw new ConflictException("The array was changed while the scan was being checked. Send it again.");
            }

            var run = new ScanRun((_scan?.Id ?? 0) + 1, plan, source, Hardware, _thread.Bell, Changed.Notify);
            var (replaced, earlier) = (_scan, LastCommand);
            (_scan, _lastStep) = (run, () => run.LastCommand ?? earlier);
            _lastCommand = _lastStep;
            replaced?.End(ScanOutcome.Stopped, $"A scan from {source} took its place.");
            _earlierLateSteps += replaced?.Report.LateSteps ?? 0;
            Journal.Record(
                source,
                $"scan {run.Id}, {plan.Kind} of {plan.Steps.Count} steps every {plan.DwellUs} µs, from {JournalText.Of(plan.StepAt(0).ToCommand())}"
            );
            return run;
        });
        await started.Started;
        return started.Report;
    }

    /// <summary>Leaves the present step latched.</summary>
    public Task<ScanReport> StopScanAsync(string source) => _thread.Enqueue(_thread.Epoch, () =>
        {
            StopScan($"It was stopped by {source}.");
            Journal.Record(source, "stopped the scan");
            return ScanReport;
        });

    /// <summary>Gives null, or a warning that says why the control thread keeps its normal priority.</summary>
    public Task<string?> RequestRealtimeAsync() => _thread.Enqueue(_thread.Epoch, RealtimePriority.Request);

    public Task<long> GoSafeAsync(string source) => _thread.EnqueueStop(() => GoSafe(source));

    // The hardware opens only once the ports are bound. A second service started by mistake then fails without touching the first one's beam.
    Task IHostedLifecycleService.StartedAsync(CancellationToken cancellationToken)
    {
        try
        {
            var hardware = _openHardware();
            hardware.LinkChanged += (_, _) => LogHealth(hardware.Status);
            hardware.LinkChanged += (_, _) => Changed.Notify();
            hardware.LinkChanged += (_, _) => _thread.Bell.Ring();
            hardware.Triggered += () => _scan?.OnTrigger();
            _thread.Start();
            _opened.SetResult(hardware);
            return Task.CompletedTask;
        }
        catch (Exception error)
        {
            _opened.SetException(error);
            throw;
        }
    }

    // This runs before the web server waits for its clients, so none of them can delay going safe.
    async Task IHostedLifecycleService.StoppingAsync(CancellationToken cancellationToken)
    {
        if (!_opened.Task.IsCompletedSuccessfully)
        {
            return;
        }

        try
        {
            await _thread.EnqueueStop(GoSafeAndClose, isLast: true).WaitAsync(ShutdownTimeout, CancellationToken.None);
        }
        catch (Exception error) when (error is HardwareFaultException or TimeoutException)
        {
            ShutdownFault = error is TimeoutException ? "The hardware did not answer." : error.Message;
        }
        catch (ConflictException)
        {
            // Stopped twice; the first call does the work.
        }
    }

    Task IHostedLifecycleService.StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedService.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostedLifecycleService.StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private async Task<(long Sequence, BeamSolution Solution)> SteerAsync(BeamCommand command, string source, Action precondition)
    {
        // It is solved again if the array changes before its turn comes.
        for (var epoch = _thread.Epoch; ; )
        {
            var (solver, started) = (Setup.Solver, Stopwatch.GetTimestamp());
            var solution = solver.Solve(command);
            var solveUs = Stopwatch.GetElapsedTime(started).TotalMicroseconds;
            if (
                await _thread.Enqueue(epoch, () => solver == Setup.Solver ? Latch(solution, solveUs, source, precondition) : (long?)null) is
                { } sequence
            )
            {
                return (sequence, solution);
            }
        }
    }

    private long Latch(BeamSolution solution, double solveUs, string source, Action precondition)
    {
        RequireUnreserved();
        precondition();
        StopScan($"A beam from {source} took its place.");
        var sent = Stopwatch.GetTimestamp();
        var sequence = Hardware.Latch(
            solution.Codes.AsSpan(),
            solution.Command.Path,
            new Commanded(source, DateTimeOffset.UtcNow, solution)
        );
        _timing = new UpdateTiming(solveUs, Stopwatch.GetElapsedTime(sent).TotalMicroseconds);
        Timed?.Invoke(_timing);
        Journal.Record(source, $"frame {sequence}, {JournalText.Of(solution.Command)}");
        _lastCommand = () => solution.Command;
        return sequence;
    }

    private void RequireSequence(long? sequence)
    {
        if (sequence is not null && sequence != Hardware.Status.Sequence)
        {
            throw new ConflictException($"Another frame has been latched since frame {sequence}, so this one was not.");
        }
    }

    private void StopScan(string reason) => _scan?.End(ScanOutcome.Stopped, reason);

    private long GoSafe(string source)
    {
        try
        {
            return Hardware.GoSafe(new Commanded(source, DateTimeOffset.UtcNow, null));
        }
        finally
        {
            Journal.Record(source, "safe");
            StopScan($"The array was made safe by {source}.");
            _reservation?.End($"The array was made safe by {source}.");
            _reservation = null;
        }
    }

    private long GoSafeAndClose()
    {
        using (Hardware)
        {
            return GoSafe("shutdown");
        }
    }

    private void LogHealth(HardwareStatus status)
    {
        foreach (var link in status.Links.Where(link => !link.Up))
        {
            LogLinkDown(link.Name, link.Fault);
            Journal.Record("hardware", $"link \"{link.Name}\" is down: {link.Fault}");
        }

        if (status.State == ArrayState.Safe)
        {
            LogRecovered();
            Journal.Record("hardware", "every link is up, and the array is safe");
        }
    }

    [LoggerMessage(LogLevel.Error, "Link \"{Link}\" is down, and every link that can be reached is safe: {Cause}")]
    private partial void LogLinkDown(string link, string? cause);

    [LoggerMessage(LogLevel.Information, "Every link is up. The array stays safe until the next command.")]
    private partial void LogRecovered();
}
