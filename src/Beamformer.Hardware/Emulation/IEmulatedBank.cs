namespace Beamformer.Hardware.Emulation;

/// <summary>The emulated chips on one select line.</summary>
internal interface IEmulatedBank
{
    /// <summary>Whether other selects' traffic or the link's pins can matter to it.</summary>
    bool HeedsOthers { get; }

    /// <summary>The select falls, the bytes are clocked in MSB first, and the select rises.</summary>
    void Transfer(ReadOnlySpan<byte> mosi, Span<byte> miso);

    /// <summary>Bytes for another select pass on the same clock and data lines.</summary>
    void Overhear(ReadOnlySpan<byte> mosi);

    /// <summary>One of the link's pins changes level.</summary>
    void SetPin(int pin, bool high);
}
