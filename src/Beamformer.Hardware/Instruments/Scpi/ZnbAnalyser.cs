using System.Numerics;

namespace Beamformer.Hardware.Instruments.Scpi;

/// <summary>Rohde &amp; Schwarz's ZNB.</summary>
internal sealed class ZnbAnalyser(InstrumentUrl url) : NetworkAnalyser(url)
{
    protected override string FrequencyHeader => "SENS1:FREQ:CW";

    public override Task<Complex> ReadAsync(CancellationToken cancellation) =>
        FetchAsync("INIT1:IMM;*WAI\nCALC1:DATA? SDATA", points: 1, isLittleEndian: true, cancellation);

    protected override async Task SetUpAsync(CancellationToken cancellation)
    {
        Setting[] settings =
        [
            new("INIT1:CONT", "OFF"),
            new("SENS1:CORR:STAT"),
            new("CALC1:PAR:SEL"),
            new("SENS1:SWE:TYPE", "POIN"),
            new("SENS1:SWE:POIN", "1"),
            new("SENS1:SWE:COUN", "1", IsOptional: true),
            new("SENS1:BAND", BandwidthHz),
            new("SENS1:AVER:STAT", "OFF", IsOptional: true),
            new("FORM", "ASC,0"),
            new("TRIG1:SOUR", "IMM", IsOptional: true),
            new(FrequencyHeader),
            new("OUTP1", "ON"),
        ];
        await NoteAsync(settings, cancellation);
        await SelectMeasurementAsync($"CALC1:PAR:SDEF {MeasurementName},'{Parameter}'", cancellation);
        await SetAsync(settings, cancellation);
    }
}
