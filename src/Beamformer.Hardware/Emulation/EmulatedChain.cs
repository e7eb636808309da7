using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Emulation;

/// <summary>Shift registers joined end to end. Each new bit enters the nearest chip, and pushes the rest along.</summary>
internal sealed class EmulatedChain : EmulatedShiftRegisters
{
    private readonly int[] _elements;
    private readonly (ChainedChip Chip, int StageBits, int[] Codes)[] _nearestFirst;

    // The latest bytes clocked in, oldest first, after spare room that lets any chip be read as part of one 64-bit word.
    private readonly byte[] _history;

    public EmulatedChain(BankLayout layout, EmulatedOutputs outputs, bool hasOpenLatch)
        : base(layout, outputs, hasOpenLatch)
    {
        _elements = layout.Elements;
        _nearestFirst =
        [
            .. layout
                .Parts.Cast<ChainPart>()
                .Select(part => (Part: part, Chip: ChipEmulators.Chained(part, layout.Settings)))
                .Select(stage =>
                    (stage.Chip, layout.Settings.WordBits ?? stage.Chip.StageBits, outputs.Connect(stage.Part, layout.Elements))
                ),
        ];
        _history = new byte[sizeof(ulong) + 1 + (_elements.Length * _nearestFirst.Sum(stage => stage.StageBits) / 8)];
        outputs.PowerUp.NextBytes(_history);
    }

    protected override void Shift(ReadOnlySpan<byte> mosi)
    {
        var kept = mosi[Math.Max(0, mosi.Length - _history.Length)..];
        _history.AsSpan(kept.Length).CopyTo(_history);
        kept.CopyTo(_history.AsSpan(_history.Length - kept.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Latch(int clocksAgo)
    {
        var age = clocksAgo;
        foreach (var element in _elements)
        {
            foreach (var (chip, stageBits, codes) in _nearestFirst)
            {
                var window =
                    BinaryPrimitives.ReadUInt64BigEndian(_history.AsSpan(_history.Length - sizeof(ulong) - (age >> 3))) >> (age & 7);
                codes[element] = chip.Decode((uint)(window & ((1ul << chip.RegisterBits) - 1)));
                age += stageBits;
            }
        }
    }
}
