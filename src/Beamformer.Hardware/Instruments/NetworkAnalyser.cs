using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Instruments;

/// <summary>A receiver of one S-parameter at one frequency.</summary>
internal abstract class NetworkAnalyser : ScpiReceiver
{
    protected NetworkAnalyser(InstrumentUrl url, bool hasErrorQueue = true)
        : base(url, hasErrorQueue)
    {
        url.AllowOnly("ifbw", "parameter", "timeoutMs");
        BandwidthHz = Number(url.Number("ifbw", 1000, 1, 1e8));
        IsBandwidthGiven = url.Text("ifbw") is not null;
        Parameter = (url.Text("parameter") ?? "S21").ToUpperInvariant();
        Require.That(
            Parameter is ['S', >= '1' and <= '9', >= '1' and <= '9'],
            "",
            $"parameter is {Spelling.Quoted(Parameter)}; use an S-parameter such as S21."
        );
    }

    public override bool MeasuresPhase => true;

    protected string BandwidthHz { get; }

    protected bool IsBandwidthGiven { get; }

    protected string Parameter { get; }

    /// <summary>It holds the parameter, so one left by an earlier connection measures the right thing, and traces do not pile up.</summary>
    protected string MeasurementName => $"'bf{Parameter}'";

    protected async Task SelectMeasurementAsync(string definition, CancellationToken cancellation)
    {
        // Defining fails if the name exists. If it failed for another reason, selecting fails too.
        var errors = await Client.TryAsync(definition, cancellation);
        var selection = $"CALC1:PAR:SEL {MeasurementName}";
        if (await Client.TryAsync(selection, cancellation) is [var error, ..])
        {
            throw Client.Connection.Failure(
                errors.Count > 0 ? definition : selection,
                $"it reports the error {errors.FirstOrDefault(error)}"
            );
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
        var pairs = (
            await Client.ValuesAsync(lines, await Client.QueryAsync(lines, cancellation), 2 * points, isLittleEndian, cancellation)
        )
            .Chunk(2)
            .ToArray();
        return new Complex(pairs.Average(pair => pair[0]), pairs.Average(pair => pair[1]));
    }
}
