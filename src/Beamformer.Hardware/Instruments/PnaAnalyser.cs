using System.Numerics;

namespace Beamformer.Hardware.Instruments;

/// <summary>Keysight's PNA, and the ENAs that share its commands.</summary>
internal sealed class PnaAnalyser(InstrumentUrl url) : NetworkAnalyser(url)
{
    public override Task TuneAsync(double frequencyHz, CancellationToken cancellation) =>
        SendAsync([$"SENS1:FREQ:CW {Number(frequencyHz)}"], cancellation);

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        await SweepAsync("SENS1:SWE:MODE SING", cancellation);
        return await FetchAsync("CALC1:DATA? SDATA", points: 1, isLittleEndian: false, cancellation);
    }

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        await SelectMeasurementAsync($"CALC1:PAR:EXT {MeasurementName},{Parameter}", cancellation);
        await SendAsync(
            ["SENS1:SWE:TYPE CW", "SENS1:SWE:POIN 1", $"SENS1:BWID {BandwidthHz}", "FORM ASC,0", "TRIG:SOUR IMM"],
            cancellation
        );
    }
}
