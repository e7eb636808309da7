using System.Globalization;
using System.Numerics;

namespace Beamformer.Hardware.Instruments;

/// <summary>What all receivers share. Making one checks its URL, and touches no network.</summary>
internal abstract class ScpiReceiver(InstrumentUrl url, bool hasErrorQueue) : IReceiver
{
    private readonly TimeSpan _timeout = url.Timeout(5000);
    private ScpiClient? _client;

    public string Identity { get; private set; } = "";

    public abstract bool MeasuresPhase { get; }

    protected ScpiClient Client => _client ?? throw new InvalidOperationException("The receiver is not connected.");

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        _client = new ScpiClient(await InstrumentConnection.OpenAsync(url, _timeout, cancellation), hasErrorQueue);
        Identity = await _client.IdentifyAsync(cancellation);
        await SetUpAsync(cancellation);
    }

    public abstract Task TuneAsync(double frequencyHz, CancellationToken cancellation);

    public abstract Task<Complex> ReadAsync(CancellationToken cancellation);

    public void Dispose() => _client?.Dispose();

    protected static string Number(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    protected virtual Task SetUpAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Checks each command on its own, so that an error names the one at fault.</summary>
    protected async Task SendAsync(string[] commands, CancellationToken cancellation)
    {
        foreach (var command in commands)
        {
            await Client.SendAsync(command, cancellation);
        }
    }
}
