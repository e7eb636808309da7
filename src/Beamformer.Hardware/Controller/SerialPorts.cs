using System.IO.Ports;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Controller;

internal static class SerialPorts
{
    /// <summary>
    /// SerialPort always sets the line up. On Linux it then steps aside: its polling adds 2 ms to each round trip,
    /// and it hangs on closing once its peer has gone.
    /// </summary>
    public static IByteChannel Open(string path, int baud, bool dtr)
    {
        if (!OperatingSystem.IsLinux())
        {
            return new SerialPortChannel(SetUp(path, baud, dtr));
        }

        // The descriptor comes first: SerialPort bars later opens to all but root, and closing the last one would hang the line up.
        var channel = TtyChannel.Open(path);
        try
        {
            SetUpWithSteadyLines(path, baud, needsDtr: dtr);

            // SerialPort gave up its own claim as it closed.
            channel.KeepOthersOut();
            return channel;
        }
        catch (LinkException)
        {
            channel.Dispose();
            throw;
        }
    }

    public static SerialPort SetUp(string path, int baud, bool dtr)
    {
        var port = new SerialPort(path, baud);
        var step = $"{path} cannot be set up as a serial port at {baud} baud";
        try
        {
            port.Open();
            if (dtr)
            {
                step = $"{path} has no DTR line; remove \"dtr\"";
                port.DtrEnable = true;
            }

            return port;
        }
        catch (Exception error) when (IsRefusal(error))
        {
            port.Dispose();
            throw new LinkException($"{step} ({error.GetBaseException().Message.TrimEnd('.')}).", error);
        }
    }

    /// <summary>
    /// Linux raises DTR and RTS at every open, and a rise resets an Arduino. So they are left high: were they lowered,
    /// whoever opened the port next would reset the board under a live beam.
    /// </summary>
    private static void SetUpWithSteadyLines(string path, int baud, bool needsDtr)
    {
        try
        {
            using var port = new SerialPort(path, baud) { DtrEnable = true, RtsEnable = true };
            port.Open();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            // A pty has no such lines. Any other cause shows again, and is named there.
            SetUp(path, baud, needsDtr).Dispose();
        }
    }

    private static bool IsRefusal(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException;
}
