using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Instruments;

/// <summary>A power meter or spectrum analyser, driven by the user's own commands.</summary>
internal sealed class PowerMeter : ScpiReceiver
{
    private readonly string _query;
    private readonly string? _tune;
    private readonly Func<double, double> _toMilliwatts;

    public PowerMeter(InstrumentUrl url)
        : base(url, hasErrorQueue: true)
    {
        url.AllowOnly("query", "unit", "tune", "timeoutMs");
        (_query, _tune) = (url.Text("query") ?? "READ?", url.Text("tune"));
        Require.That(_query.Count(letter => letter == '?') == 1, "", "query must ask one question; write it like query=READ%3F.");
        Require.That(
            _tune is null || (_tune.Contains("{hz}") && !_tune.Contains('?')),
            "",
            "tune must be a command with {hz} in it; write it like tune=FREQ+{hz}."
        );
        _toMilliwatts = url.Text("unit") switch
        {
            null or "dBm" or "dbm" or "DBM" => dbm => Math.Pow(10, dbm / 10),
            "mW" or "mw" => milliwatts => milliwatts,
            "W" or "w" => watts => 1000 * watts,
            var unit => throw new InvalidInputException("", $"unit is {Spelling.Quoted(unit)}; use dBm, mW or W."),
        };
    }

    public override bool MeasuresPhase => false;

    public override Task TuneAsync(double frequencyHz, CancellationToken cancellation) =>
        SendAsync(_tune is null ? [] : [_tune.Replace("{hz}", Number(frequencyHz))], cancellation);

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        var reply = await Client.QueryAsync(_query, cancellation);
        var milliwatts = _toMilliwatts((await Client.ValuesAsync(_query, reply, 1, isLittleEndian: false, cancellation))[0]);

        // A zeroed sensor reads slightly negative watts in its noise.
        return double.IsFinite(milliwatts) ? Math.Sqrt(Math.Max(0, milliwatts)) : throw Client.Connection.Junk(_query, reply, "a power");
    }
}
