namespace Beamformer.Hardware.Emulation;

/// <summary>The emulated chips on one select line.</summary>
internal interface IEmulatedBank
{
    /// <summary>The select falls, the bytes are clocked in MSB first, and the select rises.</summary>
    void Transfer(ReadOnlySpan<byte> mosi, Span<byte> miso);
}
