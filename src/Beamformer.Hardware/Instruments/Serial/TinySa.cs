using System.Numerics;

namespace Beamformer.Hardware.Instruments.Serial;

/// <summary>The tinySA and tinySA Ultra, as a power meter. A scan has at least two points, each "Hz level 0" in the display's unit.</summary>
internal sealed class TinySa : ShellReceiver
{
    private const int WithFrequencyAndLevel = 1 | 2;
    private const double BasicMaxHz = 960e6;

    private static readonly string[] Units = ["dBm", "dBmV", "dBuV", "RAW", "V", "Vpp", "W"];

    private static readonly string[] Calculations = ["minh", "maxh", "maxd", "aver4", "aver16", "aver", "quasi"];

    private readonly PowerScale _scale;

    public TinySa(InstrumentUrl url)
        : base(url)
    {
        url.Options.AllowOnly("unit", "timeoutMs");
        _scale = new PowerScale(url.Name, url.Options.Choice("unit", "dBm", "W"));
    }

    public override bool MeasuresPhase => false;

    public static bool IsOne(string identity) => identity.Contains("tinySA", StringComparison.OrdinalIgnoreCase);

    protected override void Prepare(string identity, CancellationToken cancellation)
    {
        if (!IsOne(identity))
        {
            throw Failure($"it is not a tinySA, but \"{identity}\"; a NanoVNA-H is nanovna://");
        }

        if (Url.Options.Text("unit") is null)
        {
            ChooseDbm(cancellation);
        }

        StopAveraging(cancellation);
    }

    protected override double? SetFrequency(ulong frequencyHz, CancellationToken cancellation)
    {
        var isUltra =
            Identity.Contains("tinySA4", StringComparison.Ordinal) || Identity.Contains("ultra", StringComparison.OrdinalIgnoreCase);
        if (!isUltra && frequencyHz > BasicMaxHz)
        {
            Warn("only the Ultra reaches above 960 MHz, and this does not say that it is one");
        }

        return base.SetFrequency(frequencyHz, cancellation);
    }

    protected override (double FrequencyHz, Complex Reading) Scan(CancellationToken cancellation)
    {
        var command = $"scan {FrequencyHz} {FrequencyHz} 2 {WithFrequencyAndLevel}";
        var lines = Ask(command, cancellation);

        // Touching the screen cuts the output short.
        if (lines.Select(line => NumbersOf(line, 3)).ToArray() is not [{ } first, { } second])
        {
            throw Junk(command, lines);
        }

        return _scale.AmplitudeOf(first[1]) is { } one && _scale.AmplitudeOf(second[1]) is { } other
            ? (first[0], double.Hypot(one, other) / Math.Sqrt(2))
            : throw Junk(command, lines);
    }

    private void ChooseDbm(CancellationToken cancellation)
    {
        var unit = Ask("trace", cancellation).FirstOrDefault("").Split(' ') is [_, var word, ..] && Units.Contains(word) ? word : null;
        if (Ask("trace dBm", cancellation).Length > 0)
        {
            Warn("it did not take \"trace dBm\", so check that it shows dBm");
        }
        else if (unit is not (null or "dBm"))
        {
            Undo($"trace {unit}");
        }
    }

    private void StopAveraging(CancellationToken cancellation)
    {
        var present = Ask("calc", cancellation).LastOrDefault("").ToLowerInvariant();
        if (Ask("calc off", cancellation).Length > 0)
        {
            Warn("it did not take \"calc off\", so check that it neither averages nor holds its trace");
        }
        else if (Calculations.Contains(present))
        {
            Undo($"calc {present}");
        }
        else if (present != "off")
        {
            Warn("it does not tell its calc setting, so that is left off");
        }
    }
}
