using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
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

    // With up to seven bits left over from the element before, this many more fit in one 64-bit store.
    private const int MaxElementBits = 56;

    // Each state's bits, already in their place within an element's word. Empty for a role that this bank does not fill.
    private readonly ulong[] _phaseWords = [];
    private readonly ulong[] _lossWords = [];
    private readonly int _elementBits;
    private readonly int[] _farthestFirst;

    public ChainBank(BankLayout layout)
        : base(layout)
    {
        foreach (var part in layout.Parts.Cast<ChainPart>())
        {
            var shift = _elementBits;
            ulong[] words = [.. Enumerable.Range(0, (part.LossStates ?? part.PhaseStates!(1)).Count).Select(state => (ulong)part.Word(state) << shift)];
            (_phaseWords, _lossWords) = part.LossStates is null ? (words, _lossWords) : (_phaseWords, words);
            _elementBits += Require.InRange(layout.Settings.WordBits ?? part.PaddedWordBits ?? part.WordBits, part.WordBits, MaxWordBits, "wordBits");
        }

        Require.That(_elementBits <= MaxElementBits, "parts", $"one element's parts hold {_elementBits} bits; keep them to {MaxElementBits}, or use two banks.");
        _farthestFirst = [.. layout.Elements.Reverse()];
    }

    // Only a latch pin lets the select rise part of the way along the chain.
    public override int LongestTransferBytes => Layout.Settings.LatchPin is null ? ChainBytes : Math.Min(ChainBytes, Layout.TransferLimitBytes);

    private int ChainBytes => ((_farthestFirst.Length * _elementBits) + 7) / 8;

    public override void Encode(in Wanted wanted, Frame frame)
    {
        if (!wanted.Held.IsEmpty && !Changes(wanted))
        {
            return;
        }

        var program = ProgramToShiftIn(frame);
        var packed = ArrayPool<byte>.Shared.Rent(ChainBytes + sizeof(ulong));
        Pack(wanted.Codes, packed);
        for (var start = 0; start < ChainBytes; start += LongestTransferBytes)
        {
            var length = Math.Min(LongestTransferBytes, ChainBytes - start);
            packed.AsSpan(start, length).CopyTo(program.Write(Layout.Select, length));
        }

        ArrayPool<byte>.Shared.Return(packed);
        Latch(program, frame);
    }

    public override IEmulatedBank Emulate(EmulatedOutputs outputs) => new EmulatedChain(Layout, outputs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordOf(ChannelCodes codes, ulong[] phaseWords, ulong[] lossWords)
    {
        var (phase, loss) = codes;
        return ((uint)phase < (uint)phaseWords.Length ? phaseWords[phase] : 0) | ((uint)loss < (uint)lossWords.Length ? lossWords[loss] : 0);
    }

    private bool Changes(in Wanted wanted)
    {
        foreach (var element in _farthestFirst)
        {
            if (WordOf(wanted.Codes[element], _phaseWords, _lossWords) != WordOf(wanted.Held[element], _phaseWords, _lossWords))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Each store writes eight bytes, of which the next overwrites those that were not yet whole. So the buffer needs eight to spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(ReadOnlySpan<ChannelCodes> codes, Span<byte> packed)
    {
        var (phaseWords, lossWords, elementBits) = (_phaseWords, _lossWords, _elementBits);
        var (recent, bitsDone) = (0ul, (8 * ChainBytes) - (_farthestFirst.Length * elementBits));
        foreach (var element in _farthestFirst)
        {
            recent = (recent << elementBits) | WordOf(codes[element], phaseWords, lossWords);
            BinaryPrimitives.WriteUInt64BigEndian(packed.Slice(bitsDone >>> 3, sizeof(ulong)), recent << (64 - elementBits - (bitsDone & 7)));
            bitsDone += elementBits;
        }
    }
}
