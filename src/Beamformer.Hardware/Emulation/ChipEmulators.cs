using Beamformer.Hardware.Banks;
using Beamformer.Hardware.Emulation.Chips;
using Beamformer.Hardware.Parts;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Emulation;

/// <summary>
/// Which emulator stands for which part. It reads a bank's settings for itself, so a driver that misreads them fails its tests.
/// </summary>
internal static class ChipEmulators
{
    public static ChainedChip Chained(ChainPart part, BankSettings bank) =>
        part switch
        {
            { Description: { } description } => new DescribedChip(description),
            { Name: "generic-phase-6" or "maps-010164" } => new BinaryChip(6),
            { Name: "generic-attenuator-7" or "hmc1119" } => new BinaryChip(7),
            { Name: "generic-phase-8" } => new BinaryChip(8),
            { Name: "adrf5720" or "adrf5730" } => new Adrf57x0Chip(),
            { Name: "hmc624a" } => new Hmc624AChip(),
            { Name: "hmc642a" or "hmc649a" } => new Sn74hc595Chip([.. bank.BitOutputs ?? [0, 1, 2, 3, 4, 5]]),
            { Name: "maps-010165" } => new DescribedChip(
                new PartSettings
                {
                    Function = PartFunction.Phase,
                    Bits = 6,
                    BitOrder = bank.BitOrder ?? BitOrder.MsbFirst,
                }
            ),
            { Name: "pe43711" } => new Pe43711Chip(),
            _ => throw Missing(part),
        };

    /// <summary><paramref name="alsoOpen"/> names parts whose latches are to be open, beyond those that are known to be.</summary>
    public static IEmulatedBank Bank(BankLayout layout, EmulatedOutputs outputs, IReadOnlyCollection<string> alsoOpen)
    {
        var hasOpenLatch = layout.Parts.Any(part => part.Name is "pe43705" or "pe43711" or "pe43712" || alsoOpen.Contains(part.Name));
        return layout.Parts[0] switch
        {
            ChainPart => new EmulatedChain(layout, outputs, hasOpenLatch),
            AddressedPart part => new EmulatedAddressedBank(layout, Addressed(part), outputs, hasOpenLatch),
            Adar1000 => new EmulatedAdar1000Bank(layout, outputs),
            var part => throw Missing(part),
        };
    }

    private static AddressedChip Addressed(AddressedPart part) =>
        part.Name switch
        {
            "pe43705" or "pe43712" => new Pe437xxAddressedChip(),
            "pe44820" => new Pe44820Chip(),
            _ => throw Missing(part),
        };

    private static NotSupportedException Missing(Part part) => new($"{part.Name} has no emulator; add one to {nameof(ChipEmulators)}.");
}
