using System.Numerics;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>Keysight's E5071C. It has no CW sweep, so two points at zero span stand in.</summary>
internal sealed class EnaAnalyser(InstrumentUrl url) : NetworkAnalyser(url)
{
    protected override string FrequencyHeader => ":SENS1:FREQ:CENT";

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        await SweepAsync(":TRIG:SING", cancellation);
        return await FetchAsync(":CALC1:SEL:DATA:SDAT?", points: 2, isLittleEndian: false, cancellation);
    }

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        Setting[] settings =
        [
            new(":SENS1:CORR:STAT"),
            new(":TRIG:SOUR", "BUS"),
            new(":TRIG:POIN", "OFF", IsOptional: true),
            new(":INIT1:CONT", "ON"),
            new(":CALC1:PAR1:DEF", Parameter),
            new(":SENS1:SWE:TYPE", "LIN", IsOptional: true),
            new(":SENS1:SWE:POIN", "2"),
            new(":SENS1:BWID", GivenBandwidthHz),
            new(":SENS1:AVER:STAT", "OFF", IsOptional: true),
            new(":FORM:DATA", "ASC"),
            new(":SENS1:FREQ:SPAN", "0"),
            new(FrequencyHeader),
        ];
        await NoteAsync(settings, cancellation);
        await SetAsync(settings, cancellation);
        await Client.SendAsync(":CALC1:PAR1:SEL", cancellation);
    }
}
