using System.Numerics;

namespace Beamformer.Hardware.Instruments;

/// <summary>Rohde &amp; Schwarz's ZNB.</summary>
internal sealed class ZnbAnalyser(InstrumentUrl url) : NetworkAnalyser(url)
{
    public override Task TuneAsync(double frequencyHz, CancellationToken cancellation) =>
        SendAsync([$"SENS1:FREQ:CW {Number(frequencyHz)}"], cancellation);

    public override Task<Complex> ReadAsync(CancellationToken cancellation) =>
        FetchAsync("INIT1:IMM;*WAI\nCALC1:DATA? SDATA", points: 1, isLittleEndian: true, cancellation);

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        await SelectMeasurementAsync($"CALC1:PAR:SDEF {MeasurementName},'{Parameter}'", cancellation);
        await SendAsync(
            ["SENS1:SWE:TYPE POIN", "SENS1:SWE:POIN 1", $"SENS1:BAND {BandwidthHz}", "FORM ASC,0", "INIT1:CONT OFF", "OUTP1 ON"],
            cancellation
        );
    }
}
