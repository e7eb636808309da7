using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Serving;

/// <summary>Opens the array when the service has started, logs its links' health, and makes it safe before anything else stops.</summary>
internal sealed partial class ArrayLifetime(
    ArrayController controller,
    LiveSetup live,
    ServiceOptions options,
    Journal journal,
    ILogger<ArrayLifetime> log
) : IHostedLifecycleService
{
    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Why the array could not be made safe at shutdown.</summary>
    public string? ShutdownFault { get; private set; }

    // The hardware opens only once the ports are bound. A second service started by mistake then fails without touching the first one's
    // beam.
    Task IHostedLifecycleService.StartedAsync(CancellationToken cancellationToken)
    {
        if (options.AllowCalibrationInZones)
        {
            journal.Record("service", $"started with {ZonePermission.Flag}: {ZonePermission.Notice}");
        }

        controller.Open(OpenHardware);
        return Task.CompletedTask;
    }

    // This runs before the web server waits for its clients, so none of them can delay going safe.
    async Task IHostedLifecycleService.StoppingAsync(CancellationToken cancellationToken)
    {
        if (!controller.Ready.IsCompletedSuccessfully)
        {
            return;
        }

        try
        {
            await controller.CloseAsync().WaitAsync(ShutdownTimeout, CancellationToken.None);
        }
        catch (HardwareFaultException error)
        {
            ShutdownFault = error.Message;
        }
        catch (TimeoutException)
        {
            ShutdownFault = "The hardware did not answer.";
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

    private ArrayHardware OpenHardware()
    {
        var hardware = ArrayHardware.Open(live.Current.Wiring, options.Simulate, options.BusLog);
        hardware.LinkChanged += (_, _) => LogHealth(hardware.Status);
        return hardware;
    }

    private void LogHealth(HardwareStatus status)
    {
        foreach (var link in status.Links.Where(link => !link.Up))
        {
            LogLinkDown(link.Name, link.Fault);
            journal.Record("hardware", $"link \"{link.Name}\" is down: {link.Fault}");
        }

        if (status.State == ArrayState.Safe)
        {
            LogRecovered();
            journal.Record("hardware", "every link is up, and the array is safe");
        }
    }

    [LoggerMessage(LogLevel.Error, "Link \"{Link}\" is down, and every link that can be reached is safe: {Cause}")]
    private partial void LogLinkDown(string link, string? cause);

    [LoggerMessage(LogLevel.Information, "Every link is up. The array stays safe until the next command.")]
    private partial void LogRecovered();
}
