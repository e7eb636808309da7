using System.Device.Gpio;
using System.Device.Spi;

namespace Beamformer.Hardware.Links;

/// <summary>Where a bus's <see cref="SpiDevice"/>s and pins come from.</summary>
internal interface ISpiPorts
{
    /// <summary>The most bytes that one call of a device may carry.</summary>
    int MaxTransferBytes { get; }

    /// <summary>The name of one of the port's own selects, as the user knows it.</summary>
    string NameOf(int select);

    SpiDevice Open(int select);

    GpioController OpenGpio();

    /// <summary>Releases what the devices shared, once they are all disposed.</summary>
    void Close();
}
