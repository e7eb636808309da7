using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Banks;

/// <summary>A daisy chain. The first bit sent travels farthest, so the padding goes first, and then the last element's last part.</summary>
internal sealed class ChainBank : LatchedBank
{
    private const int MaxWordBits = 32;

    private readonly (ChainPart Part, int Bits, uint[] Words)[] _farthestFirst;
    private readonly int _chainBits;

    public ChainBank(BankLayout layout)
        : base(layout)
    {
        _farthestFirst = [.. layout.Parts.Cast<ChainPart>().Reverse().Select(part => (
            part,
            Require.InRange(layout.Settings.WordBits ?? part.PaddedWordBits ?? part.WordBits, part.WordBits, MaxWordBits, "wordBits"),
            Enumerable.Range(0, (part.LossStates ?? part.PhaseStates!(1)).Count).Select(part.Word).ToArray()))];
        _chainBits = layout.Elements.Length * _farthestFirst.Sum(link => link.Bits);
    }

    // Only a latch pin lets the select rise part of the way along the chain.
    public override int LongestTransferBytes => Layout.Settings.LatchPin is null ? ChainBytes : Math.Min(ChainBytes, Layout.TransferLimitBytes);

    private int ChainBytes => (_chainBits + 7) / 8;

    public override void Encode(in Wanted wanted, Frame frame)
    {
        if (wanted.Held.IsEmpty || Changes(wanted))
        {
            var program = ProgramToShiftIn(frame);
            Pack(wanted.Codes, program);
            Latch(program, frame);
        }
    }

    public override IEmulatedBank Emulate(EmulatedOutputs outputs) => new EmulatedChain(Layout, outputs);

    private bool Changes(in Wanted wanted)
    {
        foreach (var element in Layout.Elements)
        {
            foreach (var (part, _, _) in _farthestFirst)
            {
                if (part.StateIn(wanted.Codes[element]) != part.StateIn(wanted.Held[element]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Pack(ReadOnlySpan<ChannelCodes> codes, BusProgram program)
    {
        var (pending, pendingBits, written, unplacedBytes) = (0ul, (8 * ChainBytes) - _chainBits, 0, ChainBytes);
        Span<byte> bytes = [];
        for (var position = Layout.Elements.Length - 1; position >= 0; position--)
        {
            var channel = codes[Layout.Elements[position]];
            foreach (var (part, bits, words) in _farthestFirst)
            {
                pending = (pending << bits) | words[part.StateIn(channel)];
                for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8)
                {
                    if (written == bytes.Length)
                    {
                        bytes = program.Write(Layout.Select, Math.Min(unplacedBytes, LongestTransferBytes));
                        (written, unplacedBytes) = (0, unplacedBytes - bytes.Length);
                    }

                    bytes[written++] = (byte)(pending >> (pendingBits - 8));
                }
            }
        }
    }
}
