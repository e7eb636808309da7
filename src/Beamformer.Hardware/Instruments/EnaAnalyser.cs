using System.Numerics;

namespace Beamformer.Hardware.Instruments;

/// <summary>Keysight's E5071C. It has no CW sweep, so two points at zero span stand in.</summary>
internal sealed class EnaAnalyser(InstrumentUrl url) : NetworkAnalyser(url)
{
    public override Task TuneAsync(double frequencyHz, CancellationToken cancellation) =>
        SendAsync([$":SENS1:FREQ:CENT {Number(frequencyHz)}", ":SENS1:FREQ:SPAN 0"], cancellation);

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        await SweepAsync(":TRIG:SING", cancellation);
        return await FetchAsync(":CALC1:SEL:DATA:SDAT?", points: 2, isLittleEndian: false, cancellation);
    }

    protected override Task SetUpAsync(CancellationToken cancellation) =>
        SendAsync(
            [
                $":CALC1:PAR1:DEF {Parameter}",
                ":CALC1:PAR1:SEL",
                ":SENS1:FREQ:SPAN 0",
                ":SENS1:SWE:POIN 2",
                // The ENA's own bandwidth stands unless one is asked for.
                .. IsBandwidthGiven ? [$":SENS1:BWID {BandwidthHz}"] : Array.Empty<string>(),
                ":FORM:DATA ASC",
                ":INIT1:CONT ON",
                ":TRIG:SOUR BUS",
            ],
            cancellation
        );
}
