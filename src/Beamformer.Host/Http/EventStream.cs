using System.Net.WebSockets;
using System.Text.Json;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Contracts;
using Beamformer.Host.Control;
using Beamformer.Host.Control.Scans;
using Beamformer.Host.Measuring;
using Beamformer.Host.Operations;
using Beamformer.Host.Views;

namespace Beamformer.Host.Http;

internal sealed record StateEvent(
    StatusResponse Status,
    int PresetsRevision,
    int ArrayRevision,
    BeamCommand? Command,
    bool CommandIsStep,
    ScanReport Scan,
    MeasurementReport Measurement
)
{
    public string Type { get; } = "state";
}

/// <summary>One message of the WebSocket. Its "type" says which kind it is.</summary>
internal sealed record EventMessage(StateEvent State, FrameView Frame);

/// <summary>
/// Pushes the state to WebSockets. Each client reads the newest snapshot whenever it is ready for one, so nothing queues up for a slow
/// client and nothing waits for it. State and frames go separately, so that a large pattern cannot hold back news of a fault.
/// </summary>
internal sealed class EventStream(
    StatusOperations status,
    ViewOperations views,
    PresetOperations presets,
    MeasurementOperations measurements,
    IHostApplicationLifetime lifetime,
    TimeProvider time
)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(800);
    private static readonly TimeSpan ShortestInterval = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan ScanInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SendTimeout = TimeSpan.FromSeconds(20);
    private static readonly JsonSerializerOptions Compact = new(JsonFormat.Options) { WriteIndented = false };

    private readonly Lock _drawing = new();
    private (long Sequence, Task<byte[]> Json)? _latestFrame;
    private long _drawingBeganAt;
    private TimeSpan _drawingPeriod;

    public async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new BadHttpRequestException("This route is a WebSocket; connect with ws://.");
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync(
            context.WebSockets.WebSocketRequestedProtocols.FirstOrDefault(name => name == AccessPolicy.Subprotocol)
        );
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        using var sending = new SemaphoreSlim(1);
        async Task SendAsync(byte[] json)
        {
            await sending.WaitAsync(ending.Token);
            await socket.SendAsync(json, WebSocketMessageType.Text, endOfMessage: true, ending.Token).WaitAsync(SendTimeout, ending.Token);
            sending.Release();
        }

        Task[] loops =
        [
            PushStateAsync(SendAsync, ending.Token),
            PushFramesAsync(SendAsync, ending.Token),
            AwaitCloseAsync(socket, ending.Token),
        ];
        await Task.WhenAny(loops);
        await ending.CancelAsync();
        try
        {
            await Task.WhenAll(loops);
        }
        catch (Exception error) when (error is OperationCanceledException or WebSocketException or IOException or TimeoutException)
        {
            // The client left, or stopped reading.
        }
    }

    private static async Task AwaitCloseAsync(WebSocket socket, CancellationToken ending)
    {
        var ignored = new byte[256];
        while ((await socket.ReceiveAsync(ignored, ending)).MessageType != WebSocketMessageType.Close) { }

        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, ending);
    }

    private async Task PushStateAsync(Func<byte[], Task> send, CancellationToken ending)
    {
        while (true)
        {
            var changed = status.NextChange;
            var state = ReadState();
            await send(JsonSerializer.SerializeToUtf8Bytes(state, Compact));
            await Task.Delay(ShortestInterval, ending);
            await changed
                .WaitAsync(state.Scan.Running ? ScanInterval : Heartbeat, ending)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private StateEvent ReadState()
    {
        var now = status.Read();
        var steering = now.Snapshot.Steering;
        var measurement = measurements.Report with { Pattern = null, Samples = null };
        return new StateEvent(
            StatusResponse.Of(now),
            presets.Revision,
            status.SetupRevision,
            steering.Command,
            steering.IsScan,
            now.Snapshot.ScanReport,
            measurement
        );
    }

    private async Task PushFramesAsync(Func<byte[], Task> send, CancellationToken ending)
    {
        for (var sent = -1L; ; )
        {
            var changed = status.NextChange;
            var pause = Task.Delay(ShortestInterval, ending);
            var snapshot = status.Snapshot;
            var isScanning = snapshot.IsScanning;
            var (sequence, json) = NewestFrame(snapshot);
            if (sequence != sent)
            {
                await send(await json.WaitAsync(ending));
                sent = sequence;
            }
            else if (!isScanning)
            {
                await changed.WaitAsync(ending);
                continue;
            }

            await (isScanning ? Task.Delay(ScanInterval, ending) : pause);
        }
    }

    /// <summary>One frame is drawn at a time, and every client shares it.</summary>
    private (long Sequence, Task<byte[]> Json) NewestFrame(ArraySnapshot snapshot)
    {
        lock (_drawing)
        {
            var isResting = snapshot.IsScanning && time.GetElapsedTime(_drawingBeganAt) < _drawingPeriod;
            if (_latestFrame is not { } latest || (latest.Sequence < snapshot.Hardware.Sequence && latest.Json.IsCompleted && !isResting))
            {
                _drawingBeganAt = time.GetTimestamp();
                _latestFrame = (snapshot.Hardware.Sequence, views.DrawAsync(snapshot, Encode));
            }

            return _latestFrame.Value;
        }
    }

    /// <summary>
    /// A scan always has a new frame, so during one, each drawing is followed by a rest of twice its time: a third of a core at most.
    /// </summary>
    private byte[] Encode(FrameView frame)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(frame, Compact);
        lock (_drawing)
        {
            var period = 3 * time.GetElapsedTime(_drawingBeganAt);
            _drawingPeriod = period > ScanInterval ? period : ScanInterval;
        }

        return json;
    }
}
