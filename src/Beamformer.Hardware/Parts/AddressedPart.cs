namespace Beamformer.Hardware.Parts;

/// <summary>A part whose word names a strapped address, so that several share their data, clock and latch lines.</summary>
internal sealed class AddressedPart : Part
{
    public required int Addresses { get; init; }

    /// <summary>The two bytes for a state and an address, high byte first.</summary>
    public required Func<int, int, uint> Word { get; init; }

    public override int? ElementsPerSelect => Addresses;
}
