using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Beamformer.Hardware.Instruments.Serial;

/// <summary>
/// The NanoVNA-H and H4. Its text has few decimals, so a scan is asked for in binary, which older firmware answers in text all the same.
/// <code>
/// mask | points | Hz | re | im      little-endian
/// 0      2        4    8    12
/// </code>
/// </summary>
internal sealed partial class NanoVnaH : ShellReceiver
{
    private const int WithFrequency = 1;
    private const int WithS11 = 2;
    private const int WithS21 = 4;
    private const int Uncorrected = 8 | 16;
    private const int Binary = 128;
    private const int BinaryBytes = 16;
    private const int MaxDivider = 511;
    private const double WeakAboveHz = 1.5e9;

    private readonly int _mask;
    private readonly double? _bandwidthHz;

    public NanoVnaH(InstrumentUrl url)
        : base(url)
    {
        url.Options.AllowOnly("ifbw", "parameter", "timeoutMs");
        _bandwidthHz = url.Options.Number("ifbw", 1, 1e5);
        _mask = WithFrequency | Uncorrected | Binary | (url.Options.Choice("parameter", "S21", "S11") == "S11" ? WithS11 : WithS21);
    }

    public override bool MeasuresPhase => true;

    protected override void Prepare(string identity, CancellationToken cancellation)
    {
        if (TinySa.IsOne(identity))
        {
            throw Failure($"it is a tinySA ({identity}); use tinysa://");
        }

        if (_bandwidthHz is { } wantedHz)
        {
            SetBandwidth(wantedHz, cancellation);
        }
    }

    protected override double? SetFrequency(ulong frequencyHz, CancellationToken cancellation)
    {
        if (frequencyHz > WeakAboveHz)
        {
            Warn("above 1.5 GHz it works on weak harmonics, so expect noisy readings");
        }

        return base.SetFrequency(frequencyHz, cancellation);
    }

    protected override (double FrequencyHz, Complex Reading) Scan(CancellationToken cancellation)
    {
        var command = $"scan {FrequencyHz} {FrequencyHz} 1 {_mask}";
        var reply = AskForBytes(command, bytes => !IsBinary(bytes) || bytes.Length >= BinaryBytes, cancellation);
        var lines = LinesOf(reply);
        var numbers = IsBinary(reply) ? Decode(reply) : NumbersOf(string.Join(' ', lines), 3);
        return numbers is [var frequencyHz, var real, var imaginary] && numbers.All(Reply.IsMeasured)
            ? (frequencyHz, new Complex(real, imaginary))
            : throw Junk(command, lines);
    }

    private static double[] Decode(ReadOnlySpan<byte> reply) =>
        [
            BinaryPrimitives.ReadUInt32LittleEndian(reply[4..]),
            BinaryPrimitives.ReadSingleLittleEndian(reply[8..]),
            BinaryPrimitives.ReadSingleLittleEndian(reply[12..]),
        ];

    [GeneratedRegex(@"^bandwidth (\d{1,3}) \((\d{1,6})Hz\)")]
    private static partial Regex BandwidthLine();

    private bool IsBinary(byte[] reply) => reply is [var mask, 0, 1, 0, ..] && mask == _mask;

    /// <summary>It takes a divider of its widest bandwidth, which differs between boards.</summary>
    private void SetBandwidth(double wantedHz, CancellationToken cancellation)
    {
        var present = BandwidthLine().Match(Ask("bandwidth", cancellation).FirstOrDefault(""));
        if (!present.Success)
        {
            throw Failure("its firmware does not tell its bandwidth; remove ifbw, and set it on the screen");
        }

        var divider = int.Parse(present.Groups[1].Value, CultureInfo.InvariantCulture);
        var widestHz = int.Parse(present.Groups[2].Value, CultureInfo.InvariantCulture) * (divider + 1);
        Undo($"bandwidth {divider}");
        Ask($"bandwidth {(int)Math.Clamp(Math.Round(widestHz / wantedHz) - 1, 0, MaxDivider)}", cancellation);
    }
}
