using Beamformer.Host.Http;
using Beamformer.Host.Operations;
using Beamformer.Host.Storage;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Options;

namespace Beamformer.Host.Serving;

/// <summary>
/// Has the hot path compiled and optimised before anyone needs it. It runs once the service has started, only reads the service's state,
/// and gives way to a scan or a measurement.
/// </summary>
internal sealed partial class WarmUp(
    StatusOperations status,
    StateDirectory state,
    IServer server,
    AccessPolicy access,
    IOptions<JsonOptions> json,
    ILogger<WarmUp> log
)
{
    // The runtime counts calls only after 100 ms in which nothing new was compiled, hence the rests between rounds.
    private const int Rounds = 4;
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(250);

    /// <summary>Returns whether it came to its end. It never throws, since the service works without it.</summary>
    public async Task<bool> RunAsync(CancellationToken stopping)
    {
        await Task.Yield();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var watching = GiveWayAsync(stop);
        try
        {
            await ExerciseAsync(stop.Token);
            return true;
        }
        catch (Exception error)
        {
            if (!stop.IsCancellationRequested)
            {
                LogFailure(error);
            }

            return false;
        }
        finally
        {
            await stop.CancelAsync();
            await watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task GiveWayAsync(CancellationTokenSource stop)
    {
        for (var changed = status.NextChange; status.Snapshot is { IsScanning: false, IsMeasuring: false }; changed = status.NextChange)
        {
            await changed.WaitAsync(stop.Token);
        }

        await stop.CancelAsync();
    }

    /// <summary>What a first command needs comes first.</summary>
    private async Task ExerciseAsync(CancellationToken cancellation)
    {
        using var client = new OwnClient(new Uri(server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.First()), access);
        await client.ReadAsync(times: 1, cancellation);
        await using var standIn = new StandIn(status.Setup, state, json.Value.SerializerOptions, cancellation);
        for (var round = 0; round < Rounds; round++)
        {
            await standIn.SteerAsync();
            await standIn.DrawAsync();
            await standIn.SolveRealBeamsAsync();
            await standIn.ScanAsync();
            await client.ReadAsync(StandIn.Calls, cancellation);
            SettleMemory();
            await Task.Delay(Rest, cancellation);
        }
    }

    /// <summary>
    /// The two collections that move what the start made stop every thread far longer than later ones do. So they are had now,
    /// unless the array is on and "safe" could have to wait for them.
    /// </summary>
    private void SettleMemory()
    {
        for (var collection = 0; collection < 2 && !status.Snapshot.IsOn; collection++)
        {
            GC.Collect(1);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The warm-up failed, so the first commands may be slow.")]
    private partial void LogFailure(Exception error);
}
