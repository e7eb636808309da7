using System.Buffers.Binary;
using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;
using Beamformer.Hardware.Wire;
using static Beamformer.Hardware.Parts.Adar1000;
using static Beamformer.Hardware.Parts.Adar1000Registers;

namespace Beamformer.Hardware.Banks;

/// <summary>Up to four ADAR1000s on one select. A frame stages registers, loads them, and only then switches a path on.</summary>
internal sealed class Adar1000Bank : Bank
{
    private const int HeaderBytes = 2;

    private readonly Adar1000Settings _settings;
    private readonly int _chipCount;

    public Adar1000Bank(BankLayout layout)
        : base(layout)
    {
        _settings = InvalidInputException.Within("adar1000", (layout.Settings.Adar1000 ?? new()).Validated);
        _chipCount = (layout.Elements.Length + ChannelsPerChip - 1) / ChannelsPerChip;
    }

    public override int LongestTransferBytes => HeaderBytes + BeamBytes;

    // Position 121 would overwrite the stored biases. A recall would not mirror the attenuator bit to the idle path.
    public override int StoredBeamCapacity => _settings.MirrorAttenuator ? 0 : 121;

    public override IEnumerable<int> Pins => new[] { Layout.Settings.TxLoadPin, Layout.Settings.RxLoadPin }.OfType<int>();

    public override bool NeedsSetUp => true;

    public override bool HasSensors => Layout.Settings.Readback != false;

    public override void Start(ILink link)
    {
        var port = PortOn(link);
        Adar1000StartUp.Run(port, _settings);
        if (HasSensors)
        {
            Adar1000Readback.CheckScratchpads(port);
        }
    }

    public override IEnumerable<ChipReading> ReadSensors(ILink link) =>
        HasSensors ? Adar1000Readback.ReadTemperatures(PortOn(link), _settings) : [];

    public override void Encode(in Wanted wanted, Frame frame)
    {
        if (wanted.Path is not { } path)
        {
            // Every select goes quiet before any of them gets the longer rest of its safe frame.
            SwitchTo(null, frame.Commit);
            return;
        }

        if (IsUnknown(wanted))
        {
            WriteToAll(frame.Stage, Memory, BeamFromRegisters);
        }

        var held = IsUnknown(wanted) || wanted.HeldPath != path ? [] : wanted.Held;
        var idleChanges =
            _settings.MirrorAttenuator && StageChanges(Opposite(path), wanted.Codes, held, attenuatorsOnly: true, frame.Stage);
        var changes = StageChanges(path, wanted.Codes, held, attenuatorsOnly: false, frame.Stage);
        if (idleChanges && held.IsEmpty)
        {
            // The path about to be idle may still be live, so the loads wait until every select on their pins is off.
            SwitchTo(null, frame.Commit);
        }
        else if (changes)
        {
            if (idleChanges)
            {
                LoadIdlePath(Opposite(path), frame.Commit);
            }

            LoadPath(path, frame.Commit);
        }
    }

    public override void MakeLast(in Wanted wanted, Frame frame)
    {
        if (wanted.Path is not { } path)
        {
            FinishSafe(frame.Commit);
        }
        else if (IsUnknown(wanted) || wanted.HeldPath != path)
        {
            if (_settings.MirrorAttenuator)
            {
                LoadIdlePath(Opposite(path), frame.Commit);
                LoadPath(path, frame.Commit);
            }

            if (IsUnknown(wanted))
            {
                EnableChannels(frame.Commit);
            }

            SwitchTo(path, frame.Commit);
        }
    }

    public override void EncodeStore(int position, SignalPath path, ReadOnlySpan<ChannelCodes> codes, Frame frame)
    {
        CheckPosition(position);
        for (var index = 0; index < Layout.Elements.Length; index++)
        {
            // The chip drops a channel's three bytes unless they come in one select period.
            var (phase, loss) = codes[Layout.Elements[index]];
            var address = OfChip(index / ChannelsPerChip, Ram(path, position, index % ChannelsPerChip));
            Write(frame.Stage, address, [Adar1000Tables.Gains(path)[loss], Adar1000Tables.I[phase], Adar1000Tables.Q[phase]]);
        }
    }

    public override void EncodeRecall(int position, SignalPath path, bool followsRecall, Frame frame)
    {
        CheckPosition(position);
        if (!followsRecall)
        {
            WriteToAll(frame.Stage, Memory, BeamFromRam);
        }

        WriteToAll(frame.Stage, RamPosition(path), (byte)(0x80 | position));
        if (LoadPinOf(path) is not null)
        {
            // The fetch takes six more clocks. A load by SPI brings its own; a pin does not.
            frame.Stage.Write(Layout.Select, 1)[0] = 0xFF;
        }

        LoadPath(path, frame.Commit);
        if (!followsRecall)
        {
            EnableChannels(frame.Commit);
            SwitchTo(path, frame.Commit);
        }
    }

    private static SignalPath Opposite(SignalPath path) => path == SignalPath.Transmit ? SignalPath.Receive : SignalPath.Transmit;

    private static bool IsUnknown(in Wanted wanted) => wanted.Held.IsEmpty || wanted.HeldIsRecalled || wanted.HeldPath is null;

    /// <summary>Streams each chip's changed registers, and returns whether there were any.</summary>
    private bool StageChanges(
        SignalPath path,
        ReadOnlySpan<ChannelCodes> codes,
        ReadOnlySpan<ChannelCodes> held,
        bool attenuatorsOnly,
        BusProgram program
    )
    {
        Span<byte> next = stackalloc byte[BeamBytes];
        Span<byte> present = stackalloc byte[BeamBytes];
        var bytesBefore = program.ByteCount;
        for (var chip = 0; chip < _chipCount; chip++)
        {
            FillBlock(next, chip, path, codes);
            if (!held.IsEmpty)
            {
                FillBlock(present, chip, path, held);
            }

            var changed = 0u;
            for (var offset = 0; offset < (attenuatorsOnly ? ChannelsPerChip : BeamBytes); offset++)
            {
                var channel = offset < ChannelsPerChip ? offset : (offset - ChannelsPerChip) / 2;
                var differs =
                    held.IsEmpty || ((next[offset] ^ present[offset]) & (attenuatorsOnly ? Adar1000Tables.AttenuatorBypassed : 0xFF)) != 0;
                changed |= differs && channel < ChannelsOf(chip) ? 1u << offset : 0;
            }

            StreamRuns(program, OfChip(chip, Beam(path)), next, changed);
        }

        return program.ByteCount > bytesBefore;
    }

    /// <summary>A gap is sent again where that costs no more than a new header, which gives the fewest bytes.</summary>
    private void StreamRuns(BusProgram program, int address, ReadOnlySpan<byte> block, uint changed)
    {
        while (changed != 0)
        {
            var start = BitOperations.TrailingZeroCount(changed);
            var end = start + 1;
            while (BitOperations.TrailingZeroCount(changed >> end) <= HeaderBytes)
            {
                end++;
            }

            Write(program, address + start, block[start..end]);
            changed = changed >> end << end;
        }
    }

    private void FillBlock(Span<byte> block, int chip, SignalPath path, ReadOnlySpan<ChannelCodes> codes)
    {
        for (var channel = 0; channel < ChannelsPerChip; channel++)
        {
            var (phase, loss) =
                channel < ChannelsOf(chip)
                    ? codes[Layout.Elements[(ChannelsPerChip * chip) + channel]]
                    : new(0, Adar1000Tables.MostLossState);
            block[channel] = Adar1000Tables.Gains(path)[loss];
            block[ChannelsPerChip + (2 * channel)] = Adar1000Tables.I[phase];
            block[ChannelsPerChip + (2 * channel) + 1] = Adar1000Tables.Q[phase];
        }
    }

    /// <summary>A watchdog may replay this just after a reset or a recall, so it uses no stream and no pin, and assumes no mode.</summary>
    private void FinishSafe(BusProgram program)
    {
        WriteToAll(program, TxEnables, 0);
        WriteToAll(program, RxEnables, 0);
        WriteToAll(program, Memory, BeamFromRegisters);
        foreach (var path in (ReadOnlySpan<SignalPath>)[SignalPath.Transmit, SignalPath.Receive])
        {
            for (var channel = 0; channel < ChannelsPerChip; channel++)
            {
                WriteToAll(program, Beam(path) + channel, Adar1000Tables.Gains(path)[Adar1000Tables.MostLossState]);
                WriteToAll(program, Beam(path) + ChannelsPerChip + (2 * channel), Adar1000Tables.I[0]);
                WriteToAll(program, Beam(path) + ChannelsPerChip + (2 * channel) + 1, Adar1000Tables.Q[0]);
            }

            WriteToAll(program, Load, LoadValue(path));
        }
    }

    /// <summary>Channels with no element stay off.</summary>
    private void EnableChannels(BusProgram program)
    {
        if (Layout.Elements.Length == ChipsPerSelect * ChannelsPerChip)
        {
            WriteToAll(program, RxEnables, EnablesValue(ChannelsPerChip));
            WriteToAll(program, TxEnables, EnablesValue(ChannelsPerChip));
            return;
        }

        for (var chip = 0; chip < _chipCount; chip++)
        {
            var enables = EnablesValue(ChannelsOf(chip));
            Write(program, OfChip(chip, RxEnables), [enables, enables]);
        }
    }

    private void LoadPath(SignalPath path, BusProgram program)
    {
        if (LoadPinOf(path) is { } pin)
        {
            program.PulseOnce(pin);
        }
        else
        {
            WriteToAll(program, Load, LoadValue(path));
        }
    }

    // Never by its pin: the chip wants eight clocks between two load pulses, and the live path's follows at once.
    private void LoadIdlePath(SignalPath path, BusProgram program) => WriteToAll(program, Load, LoadValue(path));

    private void CheckPosition(int position)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(position);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(position, StoredBeamCapacity);
    }

    private Adar1000Port PortOn(ILink link) => new(link, Layout.Select, _chipCount);

    private int? LoadPinOf(SignalPath path) => path == SignalPath.Transmit ? Layout.Settings.TxLoadPin : Layout.Settings.RxLoadPin;

    private int ChannelsOf(int chip) => Math.Min(ChannelsPerChip, Layout.Elements.Length - (ChannelsPerChip * chip));

    private void SwitchTo(SignalPath? path, BusProgram program) => WriteToAll(program, Switch, SwitchValue(path, _settings));

    // Whether a broadcast can stream is not known, so it always carries one byte.
    private void WriteToAll(BusProgram program, int register, byte value) => Write(program, Broadcast | register, [value]);

    private void Write(BusProgram program, int header, ReadOnlySpan<byte> data)
    {
        var bytes = program.Write(Layout.Select, HeaderBytes + data.Length);
        BinaryPrimitives.WriteUInt16BigEndian(bytes, (ushort)header);
        data.CopyTo(bytes[HeaderBytes..]);
    }
}
