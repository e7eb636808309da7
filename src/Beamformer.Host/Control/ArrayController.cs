using System.Diagnostics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Control;

/// <summary>The one owner of the array. Every front door only makes a command and hands it here.</summary>
internal sealed partial class ArrayController(ArraySetup setup, Func<ArrayHardware> openHardware, ChangeSignal changed, ILogger<ArrayController> log)
    : IHostedLifecycleService
{
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

    private readonly ControlThread _thread = new(changed.Notify);
    private readonly TaskCompletionSource<ArrayHardware> _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile UpdateTiming? _timing;

    public ArraySetup Setup => setup;

    public ChangeSignal Changed => changed;

    /// <summary>Rises when what /array says has changed.</summary>
    public int ArrayRevision { get; private set; }

    /// <summary>Completes once the array is open and safe.</summary>
    public Task Ready => _opened.Task;

    public Simulator? Simulator => Hardware.Simulator;

    public ArraySnapshot Snapshot => new(Hardware.Status, _timing);

    /// <summary>The last command that was latched. It outlives the safe state, so that the beam can be brought back.</summary>
    public BeamCommand? LastCommand { get; private set; }

    /// <summary>Why the array could not be made safe at shutdown.</summary>
    public string? ShutdownFault { get; private set; }

    private ArrayHardware Hardware => _opened.Task.GetAwaiter().GetResult();

    /// <summary>Solves on the caller's thread, so that a large beam cannot hold up "safe", and completes once the chips have latched.</summary>
    public Task<(long Sequence, BeamSolution Solution)> SteerAsync(BeamCommand command, string source)
    {
        var epoch = _thread.Epoch;
        var started = Stopwatch.GetTimestamp();
        var solution = setup.Solver.Solve(command);
        var solveUs = Stopwatch.GetElapsedTime(started).TotalMicroseconds;
        return _thread.Enqueue(epoch, () =>
        {
            var sent = Stopwatch.GetTimestamp();
            var sequence = Hardware.Latch(solution.Codes.AsSpan(), command.Path, new Commanded(source, DateTimeOffset.UtcNow, solution));
            _timing = new UpdateTiming(solveUs, Stopwatch.GetElapsedTime(sent).TotalMicroseconds);
            LastCommand = command;
            return (sequence, solution);
        });
    }

    public Task<long> LatchCodesAsync(ChannelCodes[] codes, SignalPath path, long? ifSequence, string source) => _thread.Enqueue(_thread.Epoch, () =>
        ifSequence is null || ifSequence == Hardware.Status.Sequence
            ? Hardware.Latch(codes, path, new Commanded(source, DateTimeOffset.UtcNow, null))
            : throw new ConflictException($"Another frame has been latched since frame {ifSequence}, so this one was not."));

    public Task<long> GoSafeAsync(string source) => _thread.EnqueueStop(() => GoSafe(source));

    // The hardware opens only once the ports are bound. A second service started by mistake then fails without touching the first one's beam.
    Task IHostedLifecycleService.StartedAsync(CancellationToken cancellationToken)
    {
        try
        {
            var hardware = openHardware();
            hardware.LinkChanged += (_, _) => LogHealth(hardware.Status);
            hardware.LinkChanged += (_, _) => changed.Notify();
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

    private long GoSafe(string source) => Hardware.GoSafe(new Commanded(source, DateTimeOffset.UtcNow, null));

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
        }

        if (status.State == ArrayState.Safe)
        {
            LogRecovered();
        }
    }

    [LoggerMessage(LogLevel.Error, "Link \"{Link}\" is down, and every link that can be reached is safe: {Cause}")]
    private partial void LogLinkDown(string link, string? cause);

    [LoggerMessage(LogLevel.Information, "Every link is up. The array stays safe until the next command.")]
    private partial void LogRecovered();
}
