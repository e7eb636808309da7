using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Wire;

/// <summary>The wires to the chips. Any failure is a <see cref="LinkException"/>.</summary>
internal interface IBus
{
    /// <summary>Claims and sets up the wires, without changing any chip.</summary>
    void Open();

    /// <summary>One period of a select line. <paramref name="received"/> is empty, or as long as <paramref name="sent"/>.</summary>
    void Transfer(int select, ReadOnlySpan<byte> sent, Span<byte> received);

    /// <summary>Drives a pin, which then keeps its level for at least a microsecond.</summary>
    void SetPin(int pin, bool high);

    /// <summary>Lets go of the wires. Never throws.</summary>
    void Close();
}
