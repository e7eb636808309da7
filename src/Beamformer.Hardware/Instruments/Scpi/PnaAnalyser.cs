using System.Numerics;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>Keysight's PNA, and the ENAs that share its commands.</summary>
internal sealed class PnaAnalyser(InstrumentUrl url) : NetworkAnalyser(url)
{
    protected override string FrequencyHeader => "SENS1:FREQ:CW";

    public override async Task<Complex> ReadAsync(CancellationToken cancellation)
    {
        await SweepAsync("SENS1:SWE:MODE SING", cancellation);
        return await FetchAsync("CALC1:DATA? SDATA", points: 1, isLittleEndian: false, cancellation);
    }

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        Setting[] settings =
        [
            new("SENS1:SWE:MODE"),
            new("SENS1:CORR:STAT"),
            new("CALC1:PAR:SEL"),
            new("SENS1:SWE:TYPE", "CW"),
            new("SENS1:SWE:POIN", "1"),
            new("SENS1:BWID", BandwidthHz),
            new("SENS1:AVER:STAT", "OFF", IsOptional: true),
            new("FORM", "ASC,0"),
            new("TRIG:SOUR", "IMM"),
            new(FrequencyHeader),
        ];
        await NoteAsync(settings, cancellation);
        await SelectMeasurementAsync($"CALC1:PAR:EXT {MeasurementName},{Parameter}", cancellation);
        await SetAsync(settings, cancellation);
    }
}
