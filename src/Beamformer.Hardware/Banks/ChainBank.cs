using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Banks;

/// <summary>A daisy chain. The first bit sent travels farthest, so the padding goes first, and then the last element's last part.</summary>
internal sealed class ChainBank : LatchedBank
{
    private const int MaxWordBits = 32;

    // With up to seven bits left over from the element before, this many more fit in one 64-bit store.
    private const int MaxElementBits = 56;

    // Each state's bits, already in their place within an element's word. A lone zero for a role that this bank does not fill.
    private readonly ulong[] _phaseWords = [0];
    private readonly ulong[] _lossWords = [0];
    private readonly int _elementBits;
    private readonly int[] _farthestFirst;

    public ChainBank(BankLayout layout)
        : base(layout)
    {
        foreach (var part in layout.Parts.Cast<ChainPart>())
        {
            var shift = _elementBits;
            ulong[] words =
            [
                .. Enumerable.Range(0, (part.LossStates ?? part.PhaseStates!(1)).Count).Select(state => (ulong)part.Word(state) << shift),
            ];
            (_phaseWords, _lossWords) = part.LossStates is null ? (words, _lossWords) : (_phaseWords, words);
            _elementBits += Require.InRange(
                layout.Settings.WordBits ?? part.PaddedWordBits ?? part.WordBits,
                part.WordBits,
                MaxWordBits,
                "wordBits"
            );
        }

        Require.That(
            _elementBits <= MaxElementBits,
            "parts",
            $"one element's parts hold {_elementBits} bits; keep them to {MaxElementBits}, or use two banks."
        );
        _farthestFirst = [.. layout.Elements.Reverse()];
    }

    // Only a latch pin lets the select rise part of the way along the chain.
    public override int LongestTransferBytes =>
        Layout.Settings.LatchPin is null ? ChainBytes : Math.Min(ChainBytes, Layout.TransferLimitBytes);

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

    private bool Changes(in Wanted wanted)
    {
        var words = new WordTable(_phaseWords, _lossWords);
        foreach (var element in _farthestFirst)
        {
            if (words[wanted.Codes[element]] != words[wanted.Held[element]])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Two elements go into each store where they fit. A store writes eight bytes, of which the next overwrites those that were not yet
    /// whole, so the buffer needs eight to spare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(ReadOnlySpan<ChannelCodes> codes, Span<byte> packed)
    {
        var words = new WordTable(_phaseWords, _lossWords);
        var bits = _elementBits;
        var (recent, bitsDone) = (0ul, (8 * ChainBytes) - (_farthestFirst.Length * bits));
        ReadOnlySpan<int> elements = _farthestFirst;
        for (var pairBits = 2 * bits; pairBits <= MaxElementBits && elements.Length >= 2; elements = elements[2..], bitsDone += pairBits)
        {
            recent = (recent << pairBits) | (words[codes[elements[0]]] << bits) | words[codes[elements[1]]];
            BinaryPrimitives.WriteUInt64BigEndian(packed.Slice(bitsDone >>> 3, sizeof(ulong)), recent << (64 - pairBits - (bitsDone & 7)));
        }

        foreach (var element in elements)
        {
            recent = (recent << bits) | words[codes[element]];
            BinaryPrimitives.WriteUInt64BigEndian(packed.Slice(bitsDone >>> 3, sizeof(ulong)), recent << (64 - bits - (bitsDone & 7)));
            bitsDone += bits;
        }
    }

    /// <summary>Both tables have a power of two of entries, so a mask keeps every look-up inside, more cheaply than a check.</summary>
    private readonly ref struct WordTable(ulong[] phaseWords, ulong[] lossWords)
    {
        private readonly ref ulong _phase = ref phaseWords[0];
        private readonly ref ulong _loss = ref lossWords[0];
        private readonly uint _phaseMask = (uint)phaseWords.Length - 1;
        private readonly uint _lossMask = (uint)lossWords.Length - 1;

        public ulong this[ChannelCodes codes]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get =>
                Unsafe.Add(ref _phase, (uint)codes.PhaseCode & _phaseMask) | Unsafe.Add(ref _loss, (uint)codes.AttenuationCode & _lossMask);
        }
    }
}
