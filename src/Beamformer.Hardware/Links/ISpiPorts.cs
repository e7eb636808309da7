using System.Device.Spi;

namespace Beamformer.Hardware.Links;

/// <summary>Where a bus's <see cref="SpiDevice"/>s come from.</summary>
internal interface ISpiPorts
{
    /// <summary>A select's name, as the user knows it.</summary>
    string NameOf(int select);

    SpiDevice Open(int select);

    /// <summary>Releases what the devices shared, once they are all disposed.</summary>
    void Close();
}
