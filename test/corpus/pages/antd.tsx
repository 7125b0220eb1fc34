'use client'
// entry: { "reuseSeconds": 3600 }
// click: role=button[name="Sign in"]
// click: role=combobox
// click: .ant-select-item >> text=Team
// click: text=Show terms

import { Button, Card, Checkbox, ConfigProvider, Form, Input, Modal, Select, Space, Typography } from 'antd'
import { useState } from 'react'

const PLANS = [
  { value: 'free', label: 'Free' },
  { value: 'team', label: 'Team' },
]

export default function Page() {
  const [isOpen, setOpen] = useState(false)
  return (
    <ConfigProvider theme={{ token: { colorPrimary: '#00695c' } }}>
      <Card style={{ maxWidth: 420, margin: '40px auto' }}>
        <Typography.Title level={3}>Welcome</Typography.Title>
        <Form name="account" layout="vertical" initialValues={{ plan: 'free', remember: true }}>
          <Form.Item label="Email" name="email" rules={[{ required: true, message: 'Give your email.' }]}>
            <Input />
          </Form.Item>
          <Form.Item label="Password" name="password">
            <Input.Password />
          </Form.Item>
          <Form.Item label="Plan" name="plan">
            <Select options={PLANS} />
          </Form.Item>
          <Form.Item name="remember" valuePropName="checked">
            <Checkbox>Remember me</Checkbox>
          </Form.Item>
          <Space>
            <Button type="primary" htmlType="submit">
              Sign in
            </Button>
            <Button onClick={() => setOpen(true)}>Show terms</Button>
          </Space>
        </Form>
      </Card>
      <Modal title="Terms" open={isOpen} onOk={() => setOpen(false)} onCancel={() => setOpen(false)}>
        Be kind to the tea.
      </Modal>
    </ConfigProvider>
  )
}
