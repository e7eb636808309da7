using System.Globalization;
using System.Net.Sockets;
using Beamformer.Hardware;
using Beamformer.Host.Control;
using Microsoft.Extensions.Hosting.Systemd;

namespace Beamformer.Host.Cli;

/// <summary>Tells systemd when the array is open and safe, whether a link is down, and that the control thread still answers.</summary>
internal sealed class SystemdReporter : IDisposable
{
    // An idle control thread shows a pulse at every other look, so several pings fall within each timeout.
    private const int LooksPerTimeout = 8;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private readonly ArrayController _controller;
    private readonly Terminal _terminal;
    private readonly SystemdNotifier _notifier = new();
    private readonly CancellationTokenSource _stop;
    private readonly Thread _thread;
    private bool _hasWarned;

    private SystemdReporter(ArrayController controller, Terminal terminal, CancellationToken stopping)
    {
        (_controller, _terminal, _stop) = (controller, terminal, CancellationTokenSource.CreateLinkedTokenSource(stopping));

        // A thread of its own, so that a pool full of solving cannot starve the watchdog.
        _thread = new Thread(Run) { IsBackground = true, Name = "systemd reporter" };
        _thread.Start();
    }

    /// <summary>Call it once the array is open. Outside systemd it gives null.</summary>
    public static SystemdReporter? StartIfAsked(ArrayController controller, Terminal terminal, CancellationToken stopping) =>
        Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is { Length: > 0 } ? new(controller, terminal, stopping) : null;

    public void Dispose()
    {
        _stop.Cancel();

        // A send blocks while systemd's queue is full, which must not hold up the exit.
        if (_thread.Join(LongestPause))
        {
            _stop.Dispose();
        }
    }

    private static TimeSpan? WatchdogTimeout()
    {
        var isForThisProcess = Environment.GetEnvironmentVariable("WATCHDOG_PID") is not { } id || id == $"{Environment.ProcessId}";
        return
            isForThisProcess
            && long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), CultureInfo.InvariantCulture, out var timeoutUs)
            && timeoutUs > 0
            ? TimeSpan.FromMicroseconds(Math.Clamp(timeoutUs, 1000 * LooksPerTimeout, TimeSpan.MicrosecondsPerDay))
            : null;
    }

    private void Run()
    {
        var timeout = WatchdogTimeout();
        var pause = timeout / LooksPerTimeout is { } share && share < LongestPause ? share : LongestPause;
        var (isReady, reported) = (false, "");
        do
        {
            var hardware = _controller.Snapshot.Hardware;
            var isUp = hardware.State != ArrayState.Faulted;
            var status = isUp ? "Every link is up." : hardware.LastFault?.ReplaceLineEndings(" ") ?? "A link is down.";
            if (status != reported && Send($"STATUS={status}"))
            {
                reported = status;
            }

            // The chips behind a controller that has not yet answered may hold anything.
            isReady = isReady || (isUp && Send("READY=1"));
            if (timeout is not null && _controller.TakePulse())
            {
                Send("WATCHDOG=1");
            }
        } while (!_stop.Token.WaitHandle.WaitOne(pause));

        Send("STOPPING=1");
    }

    private bool Send(string message)
    {
        try
        {
            _notifier.Notify(new ServiceState(message));
            return true;
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            _terminal.Warn(_hasWarned ? [] : [$"systemd cannot be reached at $NOTIFY_SOCKET: {error.Message}"]);
            _hasWarned = true;
            return false;
        }
    }
}
