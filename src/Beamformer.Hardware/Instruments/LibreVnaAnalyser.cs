using System.Diagnostics;
using System.Numerics;
using static System.FormattableString;

namespace Beamformer.Hardware.Instruments;

/// <summary>The LibreVNA, through the server in its GUI program.</summary>
internal sealed class LibreVnaAnalyser(InstrumentUrl url) : NetworkAnalyser(url, hasErrorQueue: false)
{
    private const string Finished = ":VNA:ACQ:FIN?";

    public override Task TuneAsync(double frequencyHz, CancellationToken cancellation) =>
        SendAsync([$":VNA:FREQ:CENT {Number(frequencyHz)}"], cancellation);

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        for (var lines = $":VNA:ACQ:SINGLE TRUE\n{Finished}"; !await IsFinishedAsync(lines, cancellation); lines = Finished)
        {
            if (Stopwatch.GetElapsedTime(started) > Client.Connection.Timeout)
            {
                throw Client.Connection.Failure(
                    Finished,
                    Invariant($"timed out, with no sweep finished within {Client.Connection.Timeout.TotalMilliseconds} ms")
                );
            }

            await Task.Delay(2, cancellation);
        }

        // Two points of [x,re,im].
        var query = $":VNA:TRAC:DATA? {Parameter}";
        var reply = await Client.QueryAsync(query, cancellation);
        var values = await Client.ValuesAsync(
            query,
            reply with
            {
                Text = reply.Text.Replace("[", "").Replace("]", ""),
            },
            6,
            isLittleEndian: false,
            cancellation
        );
        return new Complex(values[1] + values[4], values[2] + values[5]) / 2;
    }

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        const string Connect = ":DEV:CONN\n:DEV:CONN?";
        if ((await Client.QueryAsync(Connect, cancellation)).Text == "Not connected")
        {
            throw Client.Connection.Failure(Connect, "the LibreVNA program has no device connected");
        }

        await Client.CheckAsync(Connect, cancellation);
        await SendAsync(
            [
                ":DEV:MODE VNA",
                ":VNA:SWEEP FREQUENCY",
                ":VNA:FREQ:ZERO",
                ":VNA:ACQ:POINTS 2",
                $":VNA:ACQ:IFBW {BandwidthHz}",
                ":VNA:ACQ:AVG 1",
            ],
            cancellation
        );
    }

    private async Task<bool> IsFinishedAsync(string lines, CancellationToken cancellation)
    {
        var reply = await Client.QueryAsync(lines, cancellation);
        return reply.Text is "TRUE" or "FALSE" ? reply.Text == "TRUE" : throw Client.Connection.Junk(lines, reply, "TRUE or FALSE");
    }
}
