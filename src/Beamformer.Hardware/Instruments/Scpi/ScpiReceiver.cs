using System.Globalization;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>A receiver that takes SCPI on a socket, and whose settings are noted before they are changed.</summary>
internal abstract class ScpiReceiver(InstrumentUrl url, ErrorReporting errors) : Receiver(url)
{
    // Whoever cancelled the measurement is waiting.
    private static readonly TimeSpan ReconnectLimit = TimeSpan.FromSeconds(3);

    private readonly Stack<(string Header, string Value)> _earlier = [];
    private ScpiClient? _client;
    private bool _isChanged;

    protected ScpiClient Client => _client ?? throw new InvalidOperationException("The receiver is not connected.");

    public sealed override async Task ConnectAsync(CancellationToken cancellation)
    {
        await OpenAsync(cancellation);
        await SetUpAsync(cancellation);
    }

    protected static string Number(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    protected abstract Task SetUpAsync(CancellationToken cancellation);

    /// <summary>Undoes what is not a setting, once the settings are back.</summary>
    protected virtual Task TidyAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Notes them all before any is changed, since one may change another. They are put back in the opposite order.</summary>
    protected async Task NoteAsync(IEnumerable<Setting> settings, CancellationToken cancellation)
    {
        _isChanged = true;
        foreach (var setting in settings.DistinctBy(setting => setting.Header))
        {
            var value = await Client.TryQueryAsync($"{setting.Header}?", cancellation);
            if (value is not null && Setting.IsSafeToSendBack(value))
            {
                _earlier.Push((setting.Header, value));
            }
            else if (setting is { Value: not null, IsOptional: false })
            {
                Warn($"it does not answer {setting.Header}?, so that setting is not put back");
            }
        }
    }

    /// <summary>Checks each on its own, so that an error names the one at fault.</summary>
    protected async Task SetAsync(IEnumerable<Setting> settings, CancellationToken cancellation)
    {
        foreach (var setting in settings.Where(setting => setting.Value is not null))
        {
            if (!setting.IsOptional)
            {
                await Client.SendAsync(setting.Command, cancellation);
            }
            else if (await Client.TryAsync(setting.Command, cancellation) is [var error, ..])
            {
                Warn($"it refused {setting.Command} with {error}, so check that setting by hand");
            }
        }
    }

    protected async Task<double?> QueryNumberAsync(string query, CancellationToken cancellation) =>
        await Client.TryQueryAsync(query, cancellation) is { } text ? new Reply(text, IsBlock: false).Numbers(1)?[0] : null;

    protected sealed override async Task RestoreAsync(CancellationToken cancellation)
    {
        if (!_isChanged)
        {
            return;
        }

        _isChanged = false;
        if (Client.Connection.IsOutOfStep)
        {
            Close();
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(ReconnectLimit);
            await OpenAsync(limit.Token);
        }

        foreach (var (header, value) in _earlier)
        {
            var isAsBefore = await Client.TryQueryAsync($"{header}?", cancellation) == value;
            if (!isAsBefore && await Client.TryAsync($"{header} {value}", cancellation) is [var error, ..])
            {
                Warn($"{header} was not put back to {value}: {error}");
            }
        }

        await TidyAsync(cancellation);
    }

    protected sealed override void Close() => _client?.Dispose();

    private async Task OpenAsync(CancellationToken cancellation)
    {
        _client = new ScpiClient(await InstrumentConnection.OpenAsync(Url, Timeout, cancellation), errors);
        Identity = await _client.IdentifyAsync(cancellation);
    }
}
