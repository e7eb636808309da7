using System.Buffers.Binary;
using System.Numerics;
using Beamformer.Dsp.Formats;

namespace Beamformer.Hardware.Instruments.Serial;

/// <summary>
/// The NanoVNA V2 (S-A-A-2) and the LiteVNA: little-endian registers, with no framing, acknowledgement or error report.
/// <code>
/// a record:  reference re, im | reflected re, im | transmitted re, im | point | padding
///            0          4       8          12      16           20      24      26 to 31
/// </code>
/// </summary>
internal sealed class NanoVnaV2 : SerialReceiver
{
    private const byte Read1 = 0x10;
    private const byte Read4 = 0x12;
    private const byte ReadQueue = 0x18;
    private const byte Write1 = 0x20;
    private const byte Write2 = 0x21;
    private const byte Write8 = 0x23;

    private const byte StartHz = 0x00;
    private const byte StepHz = 0x10;
    private const byte Points = 0x20;
    private const byte RecordsPerPoint = 0x22;
    private const byte Mode = 0x26;
    private const byte Queue = 0x30;
    private const byte Variant = 0xF0;

    private const byte LeaveUsbMode = 2;
    private const byte BootLoader = 0xFF;
    private const int RecordBytes = 32;

    // It sweeps all the time, so the first record after the queue is emptied may have begun before the latch.
    private const int DroppedRecords = 1;

    // Eight no-operations complete any command that was cut short.
    private static readonly byte[] Synchronise = new byte[8];

    private readonly int _waveOffset;
    private readonly int _records;
    private double? _maxHz;
    private bool _isChanged;

    public NanoVnaV2(InstrumentUrl url)
        : base(url)
    {
        url.Options.AllowOnly("parameter", "average", "maxHz", "timeoutMs");
        _waveOffset = url.Options.Choice("parameter", "S21", "S11") == "S11" ? 8 : 16;
        _records = (int)(url.Options.Number("average", 1, byte.MaxValue - DroppedRecords) ?? 1);
        _maxHz = url.Options.Number("maxHz", 1e6, 1e11) ?? (url.Scheme == "litevna" ? 6.3e9 : null);
    }

    public override bool MeasuresPhase => true;

    protected override string SetUp(CancellationToken cancellation)
    {
        Line.Write(Synchronise);
        Line.Drain(cancellation);
        Line.Write([.. Enumerable.Range(Variant, 5).SelectMany(register => new[] { Read1, (byte)register })]);
        if (Line.Read("read its version", 5, cancellation) is not [2, _, var board, var major, var minor])
        {
            throw Failure("it is not a NanoVNA V2 or a LiteVNA; a NanoVNA-H is nanovna://");
        }

        if (major == BootLoader)
        {
            throw Failure("it is in its boot loader; switch it off and on");
        }

        _maxHz ??= board >= 4 ? 4.4e9 : 3e9;
        _isChanged = true;
        return $"{(Url.Scheme == "litevna" ? "LiteVNA" : "NanoVNA V2")}, board {board}, firmware {major}.{minor}";
    }

    protected override double? SetFrequency(ulong frequencyHz, CancellationToken cancellation)
    {
        // Its register takes any number, so reading that back cannot show this.
        if (frequencyHz > _maxHz)
        {
            throw Failure(
                $"{FrequencyText.Format(frequencyHz)} is beyond the {FrequencyText.Format(_maxHz.Value)} of this board; "
                    + "if it does reach further, give maxHz, or litevna:// for a LiteVNA"
            );
        }

        var start = new byte[8];
        BinaryPrimitives.WriteUInt64LittleEndian(start, frequencyHz);
        Line.Write([Write8, StartHz, .. start, Write8, StepHz, .. new byte[8], Write2, Points, 1, 0, Write2, RecordsPerPoint, 1, 0]);

        // The synthesiser settles meanwhile.
        Read(cancellation);
        Line.Write([Read4, StartHz, Read4, StartHz + 4]);
        var reportedHz = BinaryPrimitives.ReadUInt64LittleEndian(Line.Read("read its frequency", 8, cancellation));
        return reportedHz == 0 ? null : reportedHz;
    }

    protected override Complex Read(CancellationToken cancellation)
    {
        const string Request = "read its queue";
        var count = DroppedRecords + _records;
        Line.Write([Write1, Queue, 0, ReadQueue, Queue, (byte)count]);
        var sum = Complex.Zero;
        foreach (var record in Line.Read(Request, count * RecordBytes, cancellation).Chunk(RecordBytes).Skip(DroppedRecords))
        {
            var point = BinaryPrimitives.ReadUInt16LittleEndian(record.AsSpan(24));
            var reference = WaveAt(record, 0);
            if (point != 0 || reference == 0)
            {
                throw Line.Failure(
                    Request,
                    point != 0 ? $"it sent point {point} of a sweep of one" : "its reference receiver reads nothing"
                );
            }

            sum += WaveAt(record, _waveOffset) / reference;
        }

        return sum / _records;
    }

    protected override void Restore(CancellationToken cancellation)
    {
        if (_isChanged)
        {
            _isChanged = false;
            Line.Write([.. Synchronise, Write1, Mode, LeaveUsbMode]);
            Line.Drain(cancellation);
        }
    }

    private static Complex WaveAt(byte[] record, int offset) =>
        new(
            BinaryPrimitives.ReadInt32LittleEndian(record.AsSpan(offset)),
            BinaryPrimitives.ReadInt32LittleEndian(record.AsSpan(offset + 4))
        );
}
