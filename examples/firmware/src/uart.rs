//! Stands in for a UART, so that the example runs alike on every board.

const TRAFFIC: &[&[u8]] = &[
    b"$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n",
    b"AT\r\n",
    b"AT+CREG?\r\n",
    b"AT+IPR=96O0\r\n",
    b"AT+IPR=9600\r\n",
    b"AT+CFUN=1,0\r\n",
    b"AT+CFUN=4,1\r\n",
    b"AT+CFUN=300\r\n",
    b"AT+LED=255,128,0\r\n",
    b"AT+LED=255,999,0\r\n",
    b"AT+CMGF=1\r\n",
    // Noise, a sentence cut short by the next, and a missing carriage return.
    b"$GPVTG,054.7,\xFF,034.4,M*2D\r\n",
    b"$GPRMC,2254$GPGLL,4916.45,N*2B\r\n",
    b"AT+CSQ\n",
    b"$GNTXT,",
    &[b'.'; 100],
    b"*00\r\n",
    b"$GNZDA,201530.00,20,12,2026,00,00*7E\r\n",
];

pub fn bytes() -> impl Iterator<Item = u8> {
    // Hidden from the optimiser, as a data register would be.
    TRAFFIC.iter().copied().flatten().map(|&byte| core::hint::black_box(byte))
}
