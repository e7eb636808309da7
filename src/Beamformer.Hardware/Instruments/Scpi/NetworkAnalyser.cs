using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>A receiver of one S-parameter at one frequency.</summary>
internal abstract class NetworkAnalyser : ScpiReceiver
{
    private string? _definedName;

    protected NetworkAnalyser(InstrumentUrl url, ErrorReporting errors = ErrorReporting.Queue)
        : base(url, errors)
    {
        url.Options.AllowOnly("ifbw", "parameter", "timeoutMs");
        GivenBandwidthHz = url.Options.Number("ifbw", 1, 1e8) is { } bandwidthHz ? Number(bandwidthHz) : null;
        Parameter = (url.Options.Text("parameter") ?? "S21").ToUpperInvariant();
        Require.That(
            Parameter is ['S', >= '1' and <= '9', >= '1' and <= '9'],
            "",
            $"parameter is {Spelling.Quoted(Parameter)}; use an S-parameter such as S21."
        );
    }

    public override bool MeasuresPhase => true;

    protected string? GivenBandwidthHz { get; }

    protected string BandwidthHz => GivenBandwidthHz ?? "1000";

    protected string Parameter { get; }

    /// <summary>It holds the parameter, so one that a lost connection left behind measures the right thing.</summary>
    protected string MeasurementName => $"'bf{Parameter}'";

    protected abstract string FrequencyHeader { get; }

    protected sealed override async Task<double?> SetFrequencyAsync(double frequencyHz, CancellationToken cancellation)
    {
        await Client.SendAsync($"{FrequencyHeader} {Number(frequencyHz)}", cancellation);
        return await QueryNumberAsync($"{FrequencyHeader}?", cancellation);
    }

    protected async Task SelectMeasurementAsync(string definition, CancellationToken cancellation)
    {
        // Defining fails if the name exists. If it failed for another reason, selecting fails too.
        var errors = await Client.TryAsync(definition, cancellation);
        _definedName = errors.Count == 0 ? MeasurementName : null;
        var selection = $"CALC1:PAR:SEL {MeasurementName}";
        if (await Client.TryAsync(selection, cancellation) is [var error, ..])
        {
            throw Client.Connection.Failure(
                errors.Count > 0 ? definition : selection,
                $"it reports the error {errors.FirstOrDefault(error)}"
            );
        }
    }

    protected override async Task TidyAsync(CancellationToken cancellation)
    {
        if (_definedName is not null && await Client.TryAsync($"CALC1:PAR:DEL {_definedName}", cancellation) is [var error, ..])
        {
            Warn($"its measurement {_definedName} was not removed: {error}");
        }
    }

    protected async Task SweepAsync(string trigger, CancellationToken cancellation)
    {
        var lines = $"{trigger}\n*OPC?";
        if (await Client.QueryAsync(lines, cancellation) is var reply && reply.Numbers(1) is not [1])
        {
            throw Client.Connection.Junk(lines, reply, "1");
        }
    }

    protected async Task<Complex> FetchAsync(string lines, int points, bool isLittleEndian, CancellationToken cancellation)
    {
        var reply = await Client.QueryAsync(lines, cancellation);
        return Reply.MeanOfPairs(await Client.ValuesAsync(lines, reply, 2 * points, isLittleEndian, cancellation));
    }
}
