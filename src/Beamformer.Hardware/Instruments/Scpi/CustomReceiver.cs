using System.Numerics;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>An analyser or a power meter, driven by the user's own commands.</summary>
internal sealed class CustomReceiver(InstrumentUrl url) : ScpiReceiver(url, url.Options.Named<ErrorReporting>("errors") ?? default)
{
    private const string UnitHeader = "UNIT:POW";

    // More are a sweep that the set-up forgot to narrow, and their mean would be no reading at all.
    private const int MaxPoints = 32;

    private readonly CustomCommands _commands = new(url);
    private PowerScale _scale = new(url.Name, unit: null);

    public override bool MeasuresPhase => _commands.Unit == "complex";

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        if (_commands.Trigger is { } trigger)
        {
            await RunAsync(trigger, cancellation);
        }

        var fetch = _commands.Fetch;
        var reply = await Client.QueryLastAsync(fetch, cancellation);
        if (!MeasuresPhase)
        {
            var values = await Client.ValuesAsync(fetch, reply, 1, isLittleEndian: false, cancellation);
            return _scale.AmplitudeOf(values[0]) ?? throw Client.Connection.Junk(fetch, reply, "a power");
        }

        var count = reply.Text.Count(',') + 1;
        if (count % 2 != 0 || count > 2 * MaxPoints)
        {
            throw Client.Connection.Junk(fetch, reply, $"re,im for 1 to {MaxPoints} points; set up ASCII data, zero span and few points");
        }

        return Reply.MeanOfPairs(await Client.ValuesAsync(fetch, reply, count, isLittleEndian: false, cancellation));
    }

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        if (Url.Scheme == "power")
        {
            await CalmMeterAsync(cancellation);
        }

        // One by one, since a command may change the mode in which the next exists.
        foreach (var command in _commands.Setup)
        {
            if (CustomCommands.SettingOf(command) is { } setting)
            {
                await NoteAsync([setting], cancellation);
            }

            await RunAsync(command, cancellation);
        }

        await NoteAsync(_commands.TunedSettings, cancellation);
        if (!MeasuresPhase)
        {
            _scale = new PowerScale(Url.Name, await AgreeOnUnitAsync(cancellation));
        }
    }

    protected override async Task<double?> SetFrequencyAsync(double frequencyHz, CancellationToken cancellation)
    {
        if (_commands.Tune is { } tune)
        {
            await Client.SendAsync(tune.Replace(CustomCommands.FrequencyMark, Number(frequencyHz)), cancellation);
        }

        if (_commands.Tuned is { } query)
        {
            return await QueryNumberAsync(query, cancellation);
        }

        // A meter that is not tuned still hears every frequency, but corrects its sensor for another.
        if (await QueryNumberAsync("FREQ?", cancellation) is > 0 and var ownHz && ownHz != frequencyHz)
        {
            Warn($"it is set for {FrequencyText.Format(ownHz)}, and is not tuned; add tune=FREQ+{{hz}}");
        }

        return frequencyHz;
    }

    private async Task RunAsync(string command, CancellationToken cancellation)
    {
        if (command.Contains('?'))
        {
            await Client.QueryLastAsync(command, cancellation);
            await Client.CheckAsync(command, cancellation);
        }
        else
        {
            await Client.SendAsync(command, cancellation);
        }
    }

    /// <summary>Switches off what would mix an earlier frame into a reading, where the meter has it and it is on.</summary>
    private async Task CalmMeterAsync(CancellationToken cancellation)
    {
        var runsFreely = await IsOnAsync("INIT:CONT", cancellation);
        if (runsFreely && _commands.StartsMeasurement)
        {
            await ChangeAsync(new Setting("INIT:CONT", "OFF", IsOptional: true), cancellation);
        }
        else if (runsFreely && _commands.Trigger is null && !_commands.Fetch.Contains("MEAS", StringComparison.OrdinalIgnoreCase))
        {
            Warn($"it runs freely, so {_commands.Fetch} may give a reading from before the latch; use READ?, or add trigger=INIT;*OPC?");
        }

        if (await IsOnAsync("SENS:AVER:STAT", cancellation))
        {
            await ChangeAsync(new Setting("SENS:AVER:STAT", "OFF", IsOptional: true), cancellation);
        }
    }

    private async Task<bool> IsOnAsync(string header, CancellationToken cancellation) =>
        await Client.TryQueryAsync($"{header}?", cancellation) is "1" or "+1" or "ON";

    /// <summary>The unit of the readings, or null if neither the user nor the instrument tells it.</summary>
    private async Task<string?> AgreeOnUnitAsync(CancellationToken cancellation)
    {
        var own = (await Client.TryQueryAsync($"{UnitHeader}?", cancellation))?.Trim('"').ToUpperInvariant();
        if (own is null || !own.All(char.IsAsciiLetter))
        {
            return _commands.Unit;
        }

        if (own is "DBM" or "W")
        {
            var unit = own == "W" ? "W" : "dBm";
            if (_commands.Unit is { } given && given != unit)
            {
                Warn($"it is set to {unit}, so its readings are taken as that, and not as unit={given}");
            }

            return unit;
        }

        if (own == "MW")
        {
            return "mW";
        }

        await ChangeAsync(new Setting(UnitHeader, "DBM"), cancellation);
        return "dBm";
    }

    private async Task ChangeAsync(Setting setting, CancellationToken cancellation)
    {
        await NoteAsync([setting], cancellation);
        await SetAsync([setting], cancellation);
    }
}
