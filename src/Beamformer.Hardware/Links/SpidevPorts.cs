using System.Device.Gpio;
using System.Device.Spi;
using Beamformer.Hardware.Settings;
using Microsoft.Win32.SafeHandles;

namespace Beamformer.Hardware.Links;

/// <summary>Linux's /dev/spidevB.S devices.</summary>
internal sealed class SpidevPorts(SpiLinkSettings settings) : ISpiPorts
{
    private readonly Dictionary<int, SafeFileHandle> _claims = [];

    public int MaxTransferBytes => settings.MaxTransferBytes;

    public string NameOf(int select) => $"/dev/spidev{settings.Bus}.{select}";

    public SpiDevice Open(int select)
    {
        if (!_claims.ContainsKey(select))
        {
            _claims[select] = Claim(NameOf(select));
        }

        // With no line given, the library would turn the chip select off.
        return SpiDevice.Create(
            new SpiConnectionSettings(settings.Bus, select) { ClockFrequency = (int)settings.ClockHz, Mode = (SpiMode)settings.Mode }
        );
    }

    public GpioController OpenGpio() => HostGpio.Open(settings.Gpio);

    public void Close()
    {
        foreach (var claim in _claims.Values)
        {
            claim.Dispose();
        }

        _claims.Clear();
    }

    /// <summary>Locks the device against a second host, and names the cause of a failure, which the library does not.</summary>
    private static SafeFileHandle Claim(string path)
    {
        try
        {
            return File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new LinkException(
                $"{path} does not exist; enable SPI (on a Raspberry Pi, dtparam=spi=on), check \"bus\" and \"select\", or use --simulate.",
                error
            );
        }
        catch (UnauthorizedAccessException error)
        {
            throw new LinkException($"{path} may not be opened by this user; join the group that owns it, usually spi.", error);
        }
        catch (IOException error)
        {
            throw new LinkException($"{path} cannot be claimed; stop any other Beamformer that drives it. {error.Message}", error);
        }
    }
}
